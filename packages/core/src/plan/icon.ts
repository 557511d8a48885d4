// The rules of Format=ico.
import { ImageGenError } from '../errors/errors.ts';
import { describeSize, fits, type Size } from '../image/geometry.ts';
import { type DefaultedRecipe, fill } from './defaults.ts';

const LARGEST: Size = { width: 256, height: 256 };
const USUAL_SIDE = '48';

/** A favicon is a small square, so a picture with no size is fitted into one. */
export function sizeIcon(filled: DefaultedRecipe): void {
  const { width, height, widths, pad, constrain } = filled.recipe;
  if (width || height || widths) return;
  fill(filled, 'width', USUAL_SIDE);
  fill(filled, 'height', USUAL_SIDE);
  if (pad === undefined && constrain === undefined) fill(filled, 'pad', 'true');
}

export function iconFile(result: Size): { type: 'ico' } {
  if (fits(result, LARGEST)) return { type: 'ico' };
  const message = `Format=ico holds at most ${describeSize(LARGEST)} pixels, and the result has ${describeSize(result)}.`;
  throw new ImageGenError('invalid-format', message, { hint: 'Give a smaller Width and Height, or use png.' });
}
