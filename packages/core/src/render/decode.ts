import type { Sharp } from 'sharp';
import { openImage } from '../sharp.ts';
import { damaged } from '../sources/damage.ts';
import { readInput, type Source } from '../sources/probe.ts';

/** Upright and in sRGB. Nothing is decoded until a step needs pixels. */
export async function decode(source: Source): Promise<Sharp> {
  return openImage(await readInput(source), { autoOrient: true });
}

/** sharp's errors do not say whether the file is at fault, so decode it alone to find out. */
export async function assertIntact(source: Source): Promise<void> {
  const image = await decode(source);
  await image
    .resize(1, 1, { fit: 'fill' })
    .raw()
    .toBuffer()
    .catch(async (cause: unknown) => {
      throw damaged(source.label, await readInput(source), cause);
    });
}
