import { type Step, settle, sharpColor } from '../canvas.ts';

export const pad: Step = (image, { drawing: { picture, fill } }) => {
  const { padded, box } = picture;
  if (!padded || !fill) return image;
  const { left, top } = padded;
  const right = box.width - left - padded.width;
  const bottom = box.height - top - padded.height;
  return settle(image.extend({ left, top, right, bottom, background: sharpColor(fill) }));
};
