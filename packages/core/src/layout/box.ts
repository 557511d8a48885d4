import { ImageGenError } from '../errors/errors.ts';
import { clamp, grow, type Size } from '../image/geometry.ts';
import type { Params } from '../params/table.ts';

/** MaxWidth and MaxHeight; infinite where not given. */
export function maximumOf({ maxWidth = Infinity, maxHeight = Infinity }: Params): Size {
  return { width: maxWidth, height: maxHeight };
}

/** Width and Height; infinite where not given. */
export function askedSize({ width = Infinity, height = Infinity }: Params): Size {
  return { width, height };
}

export function requireRoom(size: Size, border: number): Size {
  if (size.width >= 1 && size.height >= 1) return size;
  throw new ImageGenError('invalid-size', `Border=${border} leaves nothing of the picture.`, {
    hint: 'Use a thinner border, or a larger size.',
  });
}

/** The room inside the border. A given side is final, so the border comes out of it. Other sides are infinite. */
export function innerBox(params: Params): Size {
  const { border = 0 } = params;
  const clamped = clamp(askedSize(params), maximumOf(params));
  const outer = { width: params.width ? clamped.width : Infinity, height: params.height ? clamped.height : Infinity };
  return requireRoom(grow(outer, -border), border);
}

/** The most that fits inside the border. What a negative border trims does not count against a maximum. */
export function innerMaximum(params: Params): Size {
  return grow(maximumOf(params), Math.max(0, -(params.border ?? 0)));
}
