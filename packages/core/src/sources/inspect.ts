import { measureBmp } from '../codecs/bmp.ts';
import { damaged } from '../codecs/damage.ts';
import { surveyGif } from '../codecs/gif.ts';
import { isAnimatedPng } from '../codecs/png.ts';
import { sniffType } from '../codecs/sniff.ts';
import { asUtf8, hasText, openSvg } from '../codecs/svg.ts';
import { countWebpFrames } from '../codecs/webp.ts';
import { ImageGenError } from '../errors.ts';
import { type Format, formats, isFormat } from '../formats.ts';
import type { Size } from '../geometry.ts';
import { enforceLimit, type Limits } from '../limits.ts';
import { openImage } from '../sharp.ts';

/** What a picture's header says. The size is that of the upright picture. */
export interface Traits extends Size {
  format: Format | 'svg';
  hasAlpha: boolean;
  /** More than one in an animated GIF or WebP. */
  frames: number;
  /** Something in the file that a result cannot be faithful to. */
  caveat?: 'animated-png' | 'svg-text' | 'svg-link' | 'unended-gif' | undefined;
}

function caveatOf(bytes: Buffer, format: Traits['format']): Traits['caveat'] {
  if (format === 'svg' && linksToFile(bytes)) return 'svg-link';
  if (format === 'svg' && hasText(bytes)) return 'svg-text';
  return format === 'png' && isAnimatedPng(bytes) ? 'animated-png' : undefined;
}

function enforceFrameLimit(frames: number, label: string, limits: Limits): void {
  enforceLimit(limits, 'sourceFrames', frames, `The number of frames in ${label}`);
}

async function readTraits(bytes: Buffer, format: Traits['format'], label: string, limits: Limits): Promise<Traits> {
  if (format === 'bmp') return { ...measureBmp(bytes, label), format, frames: 1 };
  const gif = format === 'gif' ? surveyGif(bytes) : undefined;
  if (gif?.isCutOff) throw damaged(label, bytes, undefined, true);
  // Counted here, as the decoder takes many seconds just to open a small file of a million frames.
  enforceFrameLimit(format === 'webp' ? countWebpFrames(bytes) : (gif?.frames ?? 1), label, limits);
  const image = await (format === 'svg' ? openSvg(bytes) : openImage(bytes));
  const { autoOrient, hasAlpha, pages } = await image.metadata().catch((cause: unknown) => {
    throw damaged(label, bytes, cause);
  });
  const frames = format !== 'svg' && formats[format].canBeAnimated ? (pages ?? 1) : 1;
  return {
    ...autoOrient,
    format,
    hasAlpha,
    frames,
    caveat: gif?.mayLackFrames ? 'unended-gif' : caveatOf(bytes, format),
  };
}

export function enforceSourceLimits({ width, height, frames }: Traits, label: string, limits: Limits): void {
  enforceFrameLimit(frames, label, limits);
  const subject = `The number of pixels in ${frames > 1 ? `the ${frames} frames of ` : ''}${label}`;
  enforceLimit(limits, 'sourcePixels', width * height * frames, subject);
}

/** The renderer follows no link, so a picture that an SVG only points to is missing from the result. */
function linksToFile(svg: Buffer): boolean {
  return /<(?:\w+:)?(?:image|use|feImage)\s[^<>]*?href\s*=\s*["'](?!\s*(?:#|data:))/.test(
    asUtf8(svg).toString('latin1'),
  );
}

/** Refuses what is no usable picture, or is too large, without decoding it. */
export async function inspect(bytes: Buffer, label: string, limits: Limits): Promise<Traits> {
  const type = sniffType(bytes);
  if (type !== 'svg' && !isFormat(type)) {
    const hint = type.includes('LFS') ? 'Run `git lfs pull`.' : 'Use JPEG, PNG, GIF, WebP, AVIF, TIFF, BMP or SVG.';
    throw new ImageGenError('unsupported-image', `${label} is not a usable image: it is ${type}.`, { hint });
  }
  const traits = await readTraits(bytes, type, label, limits);
  enforceSourceLimits(traits, label, limits);
  return traits;
}
