import type { Sharp } from 'sharp';
import { openBmp } from '../codecs/bmp.ts';
import { damaged } from '../codecs/damage.ts';
import { withEndMarker } from '../codecs/jpeg.ts';
import { openSvg } from '../codecs/svg.ts';
import { openImage } from '../sharp.ts';
import { readInput, type Source } from '../sources/probe.ts';

/** Upright and in sRGB. What sharp reads itself is not decoded until a step needs pixels. */
export async function decode(source: Source, read?: Buffer): Promise<Sharp> {
  const bytes = read ?? (await readInput(source));
  if (source.format === 'svg') return openSvg(bytes, source.view);
  if (source.format === 'bmp') return openBmp(bytes, source.label);
  return openImage(source.format === 'jpeg' ? await withEndMarker(bytes) : bytes, { autoOrient: true });
}

/** sharp's errors do not say whether the file is at fault, so decode it alone to find out. */
export async function assertIntact(source: Source): Promise<void> {
  const image = await (source.frames > 1 ? openImage(await readInput(source), { animated: true }) : decode(source));
  await image
    .resize(1, 1, { fit: 'fill' })
    .raw()
    .toBuffer()
    .catch(async (cause: unknown) => {
      throw damaged(source.label, await readInput(source), cause);
    });
}
