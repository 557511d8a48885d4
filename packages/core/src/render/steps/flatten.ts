import { type Step, sharpColor } from '../canvas.ts';

export const flatten: Step = (image, { drawing: { backdrop, hasAlpha } }) => {
  if (backdrop) return image.flatten({ background: sharpColor(backdrop) });
  // Blending leaves an alpha channel behind, even on an opaque picture.
  return hasAlpha ? image : image.removeAlpha();
};
