const SIGNATURE_LENGTH = 8;

/** sharp takes an animated PNG for a still. Its chunk of frame counts stands before the pixels. */
export function isAnimatedPng(bytes: Buffer): boolean {
  for (let at = SIGNATURE_LENGTH; at + 12 <= bytes.length; at += 12 + bytes.readUInt32BE(at)) {
    const type = bytes.toString('latin1', at + 4, at + 8);
    if (type === 'acTL') return bytes.readUInt32BE(at + 8) > 1;
    if (type === 'IDAT') break;
  }
  return false;
}

function* chunksOf(png: Buffer): Generator<{ type: string; chunk: Buffer }> {
  for (let at = SIGNATURE_LENGTH; at + 12 <= png.length; at += 12 + png.readUInt32BE(at)) {
    const type = png.toString('latin1', at + 4, at + 8);
    yield { type, chunk: png.subarray(at, at + 12 + png.readUInt32BE(at)) };
    if (type === 'IEND') return;
  }
}

/** Only the chunks that hold the pixels. */
export function barePng(png: Buffer): Buffer {
  const kept = [...chunksOf(png)].filter(({ type }) => ['IHDR', 'PLTE', 'tRNS', 'IDAT', 'IEND'].includes(type));
  return Buffer.concat([png.subarray(0, SIGNATURE_LENGTH), ...kept.map(({ chunk }) => chunk)]);
}

/** The size of its palette, which is unbounded when it has none. */
export function countPngColors(png: Buffer): number {
  for (const { type, chunk } of chunksOf(png)) if (type === 'PLTE') return chunk.readUInt32BE() / 3;
  return Infinity;
}
