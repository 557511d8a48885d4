import { chunksOf, leadingChunks, makePng } from './png-chunks.ts';

/** Only the chunks that hold the pixels. */
export function barePng(png: Buffer): Buffer {
  const kept = [...chunksOf(png)].filter(({ type }) => ['IHDR', 'PLTE', 'tRNS', 'IDAT'].includes(type));
  return makePng(kept.map(({ whole }) => whole));
}

/** The size of its palette, which is unbounded when it has none. */
export function countPngColors(png: Buffer): number {
  return (leadingChunks(png).get('PLTE')?.data.length ?? Infinity) / 3;
}
