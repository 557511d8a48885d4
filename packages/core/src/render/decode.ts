import type { Sharp } from 'sharp';
import { damaged } from '../codecs/damage.ts';
import { tellsOfLostPixels } from '../codecs/jpeg.ts';
import { openRaster, readThrough } from '../codecs/open.ts';
import { openSvg } from '../codecs/svg/open.ts';
import { ImageGenError, messageOf } from '../errors/errors.ts';
import { openImage } from '../image/sharp.ts';
import { readInput, type Source } from '../sources/probe.ts';

/** Upright and in sRGB. What sharp reads itself is not decoded until a step needs pixels. */
export async function decode(source: Source, read?: Buffer): Promise<Sharp> {
  const bytes = read ?? (await readInput(source));
  return source.format === 'svg' ? openSvg(bytes, source.view) : openRaster(bytes, source.format, source);
}

/** A JPEG's decoder only warns, of stray bytes and of lost pixels alike. This lets the first kind pass, and throws for the second. */
export async function ignoringWarnings(source: Source | undefined): Promise<Source | undefined> {
  if (source?.format !== 'jpeg') return source;
  await readThrough(await decode(source)).catch(async (cause: unknown) => {
    if (tellsOfLostPixels(messageOf(cause))) throw damaged(source.label, await readInput(source), cause);
  });
  return { ...source, ignoresWarnings: true };
}

/** sharp's errors do not say whether the file is at fault, so decode it alone to find out. */
export async function assertIntact(source: Source): Promise<void> {
  const bytes = await readInput(source);
  const opening = source.frames > 1 ? openImage(bytes, { animated: true }) : decode(source, bytes);
  await opening.then(readThrough).catch((cause: unknown) => {
    throw cause instanceof ImageGenError ? cause : damaged(source.label, bytes, cause);
  });
}
