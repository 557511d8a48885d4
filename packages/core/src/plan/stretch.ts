import type { Warn } from '../errors/errors.ts';
import { clamp, describeSize, type Size } from '../image/geometry.ts';
import { askedSize, maximumOf } from '../layout/box.ts';
import { fitMode, type PictureLayout } from '../layout/picture.ts';
import type { Params } from '../params/table.ts';

const TOLERANCE = 1.02;

function differInShape(a: Size, b: Size): boolean {
  const ratio = (a.width * b.height) / (a.height * b.width);
  return Math.max(ratio, 1 / ratio) > TOLERANCE;
}

/** Old URLs mean to stretch. People who write a tag rarely do. */
export function warnOfStretch(recipe: Params, source: Size, picture: PictureLayout, warn: Warn): void {
  const mode = fitMode(recipe);
  if (mode === 'proportional') return;

  const asked = askedSize(recipe);
  const allowed = clamp(asked, maximumOf(recipe));
  const original = picture.region ?? source;
  if (mode === 'stretch' && recipe.constrain === false) return;
  if (differInShape(asked, allowed)) {
    const change = `MaxWidth or MaxHeight changes the box from ${describeSize(asked)} to ${describeSize(allowed)}.`;
    warn('stretched', `${change} Ask for a box within the maximum, with crop=resize to fill it.`);
  } else if (mode === 'stretch' && differInShape(original, picture.scaled)) {
    const stretch = `The ${describeSize(original)} picture is stretched to ${describeSize(picture.scaled)}.`;
    const remedy = 'Add crop=resize to fill the box, constrain=true to fit inside it, or constrain=false to stretch.';
    warn('stretched', `${stretch} ${remedy}`);
  }
}
