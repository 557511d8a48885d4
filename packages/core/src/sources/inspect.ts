import { measureBmp } from '../codecs/bmp.ts';
import { isAnimatedPng } from '../codecs/png.ts';
import { hasText, openSvg } from '../codecs/svg.ts';
import { ImageGenError } from '../errors.ts';
import { type Format, isFormat } from '../formats.ts';
import type { Size } from '../layout/geometry.ts';
import { enforceLimit, type Limits } from '../limits.ts';
import { openImage } from '../sharp.ts';
import { damaged } from './damage.ts';
import { sniffType } from './sniff.ts';

/** What a picture's header says. The size is that of the upright picture. */
export interface Traits extends Size {
  format: Format | 'svg';
  hasAlpha: boolean;
  /** An animated GIF or WebP. */
  isAnimated: boolean;
  /** Something in the file that a result cannot be faithful to. */
  caveat?: 'animated-png' | 'svg-text' | undefined;
}

function caveatOf(bytes: Buffer, format: Traits['format']): Traits['caveat'] {
  if (format === 'svg' && hasText(bytes)) return 'svg-text';
  return format === 'png' && isAnimatedPng(bytes) ? 'animated-png' : undefined;
}

async function readTraits(bytes: Buffer, format: Traits['format'], label: string): Promise<Traits> {
  if (format === 'bmp') return { ...measureBmp(bytes, label), format, isAnimated: false };
  const image = await (format === 'svg' ? openSvg(bytes) : openImage(bytes));
  const { autoOrient, hasAlpha, pages } = await image.metadata().catch((cause: unknown) => {
    throw damaged(label, bytes, cause);
  });
  const isAnimated = (format === 'gif' || format === 'webp') && (pages ?? 1) > 1;
  return { ...autoOrient, format, hasAlpha, isAnimated, caveat: caveatOf(bytes, format) };
}

/** Refuses what is no usable picture, or is too large, without decoding it. */
export async function inspect(bytes: Buffer, label: string, limits: Limits): Promise<Traits> {
  const type = sniffType(bytes);
  if (type !== 'svg' && !isFormat(type)) {
    const hint = type.includes('LFS') ? 'Run `git lfs pull`.' : 'Use JPEG, PNG, GIF, WebP, AVIF, TIFF, BMP or SVG.';
    throw new ImageGenError('unsupported-image', `${label} is not a usable image: it is ${type}.`, { hint });
  }
  const traits = await readTraits(bytes, type, label);
  enforceLimit(limits, 'sourcePixels', traits.width * traits.height, `The number of pixels in ${label}`);
  return traits;
}
