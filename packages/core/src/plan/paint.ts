import { BLACK, CLEAR, onWhite, WHITE } from '../image/color.ts';
import { type Format, formats } from '../image/formats.ts';
import type { Params } from '../params/table.ts';
import type { Drawing } from './drawing.ts';

type Paint = Pick<Drawing, 'keyColor' | 'paper' | 'fill' | 'borderColor' | 'backdrop' | 'matte' | 'hasAlpha'>;

interface Surface {
  format: Format;
  /** Undefined for text alone. */
  source: { hasAlpha: boolean } | undefined;
  /** Whether padding, round corners or a rotation leave areas that the picture does not cover. */
  hasGaps: boolean;
}

/** The rules of BgColor and Transparent, which depend on whether each is given at all. */
export function choosePaint(params: Params, { format, source, hasGaps }: Surface): Paint {
  const { bgColor, transparent, border = 0 } = params;
  // Text alone has nothing behind it, unless it has layers to carry or corners to round.
  const ground = params.layers ? (bgColor ?? WHITE) : params.radius ? bgColor : undefined;
  const paper = source || transparent ? undefined : ground;
  const isSolid = paper?.a === 255 && !hasGaps && (border <= 0 || (params.borderColor ?? BLACK).a === 255);
  const isOpaque = !formats[format].canBeTransparent || transparent === false || isSolid;
  const background = onWhite(bgColor ?? WHITE);

  const keyColor = source && !isOpaque && transparent && bgColor ? { ...bgColor, a: 255 } : undefined;
  // Corners in BgColor round text with nothing behind it would be of no use to anyone.
  const gapColor = isOpaque ? background : source && bgColor && transparent === undefined ? bgColor : CLEAR;
  const fill = hasGaps ? gapColor : undefined;
  const borderColor = border > 0 ? (params.borderColor ?? BLACK) : undefined;

  const showsThrough =
    !source || source.hasAlpha || !!keyColor || [fill, borderColor].some((color) => color && color.a < 255);
  const backdrop = showsThrough && isOpaque ? background : undefined;
  const matte = !source && !isOpaque && format === 'gif' ? background : undefined;
  return {
    keyColor,
    paper: isOpaque ? undefined : paper,
    fill,
    borderColor,
    backdrop,
    matte,
    hasAlpha: showsThrough && !isOpaque,
  };
}
