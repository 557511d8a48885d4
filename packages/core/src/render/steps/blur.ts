import { adopt, fromPixels, type Step, settle, toPixels } from '../canvas.ts';
import { scale } from '../edges.ts';

/** sharp takes no smaller radius, and none would show. */
const MIN_RADIUS = 0.3;

/** The work grows with the radius, so a wider blur is done on a smaller picture, which looks the same. */
const MAX_DIRECT_RADIUS = 6;

/** sharp's defaults cut the bell curve short, which leaves ghost edges. */
const smooth = { precision: 'float', minAmplitude: 0.01 } as const;

export const blur: Step = async (image, { drawing: { filters } }) => {
  const { blur: radius = 0 } = filters;
  if (radius < MIN_RADIUS) return image;
  if (radius <= MAX_DIRECT_RADIUS) return settle(image.blur({ sigma: radius, ...smooth }));

  const pixels = await toPixels(image);
  const { width, height } = pixels;
  const shrunk = (side: number): number => Math.ceil((side * MAX_DIRECT_RADIUS) / radius);
  const small = await fromPixels(
    await scale(await fromPixels(pixels), { width: shrunk(width), height: shrunk(height) }),
  );
  const blurred = await settle(small.blur({ sigma: MAX_DIRECT_RADIUS, ...smooth }));
  return adopt(await scale(blurred, { width, height }));
};
