import type { Step } from '../canvas.ts';

/** Left unsettled, so that a large region is never held in memory before it is resized. */
export const crop: Step = (image, { drawing: { picture } }) => (picture.region ? image.extract(picture.region) : image);
