import { CLEAR } from '../../image/color.ts';
import { grow } from '../../image/geometry.ts';
import { fromPixels, type Step, toPixels } from '../canvas.ts';
import { forCorners } from '../corners.ts';
import { mix } from '../mix.ts';

/** A border follows the curve on its inside too, as in CSS. */
export const radius: Step = async (image, { drawing: { radius, frame, borderColor, fill = CLEAR } }) => {
  if (!radius) return image;
  const pixels = await toPixels(image.ensureAlpha());
  const { border, bordered } = frame;
  if (borderColor && radius > border) {
    const inner = { left: border, top: border, ...grow(bordered, -border), radius: radius - border };
    forCorners(inner, (x, y, coverage) => mix(pixels, y * pixels.width + x, borderColor, coverage));
  }
  const outer = { left: 0, top: 0, ...bordered, radius };
  forCorners(outer, (x, y, coverage) => mix(pixels, y * pixels.width + x, fill, coverage));
  return fromPixels(pixels);
};
