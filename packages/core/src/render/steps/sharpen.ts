import { type Step, settle } from '../canvas.ts';

/** The most that sharp takes, which a candidate at a high density may pass. */
const MAX_RADIUS = 10;

export const sharpen: Step = (image, { drawing: { filters } }) =>
  filters.sharpen ? settle(image.sharpen({ sigma: Math.max(0.01, Math.min(filters.sharpen, MAX_RADIUS)) })) : image;
