import type { Sharp } from 'sharp';
import { openBmp } from '../codecs/bmp.ts';
import { damaged } from '../codecs/damage.ts';
import { tellsOfLostPixels, withEndMarker } from '../codecs/jpeg.ts';
import { openSvg } from '../codecs/svg.ts';
import { messageOf } from '../errors.ts';
import { openImage } from '../sharp.ts';
import { readInput, type Source } from '../sources/probe.ts';

/** Upright and in sRGB. What sharp reads itself is not decoded until a step needs pixels. */
export async function decode(source: Source, read?: Buffer): Promise<Sharp> {
  const bytes = read ?? (await readInput(source));
  if (source.format === 'svg') return openSvg(bytes, source.view);
  if (source.format === 'bmp') return openBmp(bytes, source.label);
  if (source.format !== 'jpeg') return openImage(bytes, { autoOrient: true });
  return openImage(await withEndMarker(bytes), { autoOrient: true, failOn: source.isExcused ? 'error' : 'warning' });
}

const readThrough = (image: Sharp): Promise<Buffer> => image.resize(1, 1, { fit: 'fill' }).raw().toBuffer();

/** A JPEG's decoder only warns, of stray bytes and of lost pixels alike. This lets the first kind pass, and throws for the second. */
export async function excuse(source: Source | undefined): Promise<Source | undefined> {
  if (source?.format !== 'jpeg') return source;
  await readThrough(await decode(source)).catch(async (cause: unknown) => {
    if (tellsOfLostPixels(messageOf(cause))) throw damaged(source.label, await readInput(source), cause);
  });
  return { ...source, isExcused: true };
}

/** sharp's errors do not say whether the file is at fault, so decode it alone to find out. */
export async function assertIntact(source: Source): Promise<void> {
  const image = await (source.frames > 1 ? openImage(await readInput(source), { animated: true }) : decode(source));
  await readThrough(image).catch(async (cause: unknown) => {
    throw damaged(source.label, await readInput(source), cause);
  });
}
