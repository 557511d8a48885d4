import { BLACK, CLEAR, onWhite, WHITE } from '../color.ts';
import { type Format, formats } from '../formats.ts';
import type { Params } from '../params/table.ts';
import type { Drawing } from './drawing.ts';

type Paint = Pick<Drawing, 'keyColor' | 'fill' | 'borderColor' | 'backdrop' | 'hasAlpha'>;

interface Surface {
  format: Format;
  sourceHasAlpha: boolean;
  /** Whether padding or a rotation leaves areas that the picture does not cover. */
  hasGaps: boolean;
}

/** The rules of BgColor and Transparent, which depend on whether each is given at all. */
export function choosePaint(params: Params, { format, sourceHasAlpha, hasGaps }: Surface): Paint {
  const { bgColor, transparent, border = 0 } = params;
  const isOpaque = !formats[format].canBeTransparent || transparent === false;
  const background = onWhite(bgColor ?? WHITE);

  const keyColor = !isOpaque && transparent && bgColor ? { ...bgColor, a: 255 } : undefined;
  const gapColor = isOpaque ? background : bgColor && transparent === undefined ? bgColor : CLEAR;
  const fill = hasGaps ? gapColor : undefined;
  const borderColor = border > 0 ? (params.borderColor ?? BLACK) : undefined;

  const showsThrough = sourceHasAlpha || !!keyColor || [fill, borderColor].some((color) => color && color.a < 255);
  const backdrop = showsThrough && isOpaque ? background : undefined;
  return { keyColor, fill, borderColor, backdrop, hasAlpha: showsThrough && !isOpaque };
}
