import { grow, type Size, shrinkInside } from '../image/geometry.ts';
import type { Params } from '../params/table.ts';
import { maximumOf, requireRoom } from './box.ts';

/** How the box of a picture or text becomes the result. The fields are in the order in which they apply. */
export interface FrameLayout {
  border: number;
  bordered: Size;
  /** Degrees clockwise, from 0 to below 360. */
  angle: number;
  turned: Size;
  /** Smaller than `turned` when that passes a maximum. */
  result: Size;
}

function turn({ width, height }: Size, angle: number): Size {
  const cos = Math.abs(Math.cos((angle * Math.PI) / 180));
  const sin = Math.abs(Math.sin((angle * Math.PI) / 180));
  // The cosine of a right angle is not quite 0 in floating point.
  const hold = (side: number): number => Math.ceil(side - 1e-6);
  return { width: hold(width * cos + height * sin), height: hold(width * sin + height * cos) };
}

export function layOutFrame(box: Size, params: Params): FrameLayout {
  const { border = 0, rotate = 0 } = params;
  const bordered = requireRoom(grow(box, border), border);
  // Rounded, so that -30.1 and 329.9 are one angle, and one file.
  const angle = Number((((rotate % 360) + 360) % 360).toFixed(6)) % 360;
  const turned = turn(bordered, angle);
  return { border, bordered, angle, turned, result: shrinkInside(turned, maximumOf(params)) };
}
