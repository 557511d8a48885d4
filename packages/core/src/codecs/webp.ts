const HEADER_LENGTH = 12;
const FRAME = Buffer.from('ANMF').readUInt32LE();

/** With its header and its padding. */
const lengthAt = (bytes: Buffer, at: number): number => 8 + 2 * Math.ceil(bytes.readUInt32LE(at + 4) / 2);

/** Zero for a still. */
export function countWebpFrames(bytes: Buffer): number {
  let frames = 0;
  for (let at = HEADER_LENGTH; at + 8 <= bytes.length; at += lengthAt(bytes, at)) {
    if (bytes.readUInt32LE(at) === FRAME) frames++;
  }
  return frames;
}

const typeOf = (chunk: Buffer): string => chunk.toString('latin1', 0, 4);

function chunksOf(webp: Buffer): Buffer[] {
  const chunks = [];
  const end = Math.min(webp.length, 8 + webp.readUInt32LE(4));
  for (let at = HEADER_LENGTH; at + 8 <= end; at += lengthAt(webp, at)) {
    chunks.push(webp.subarray(at, at + lengthAt(webp, at)));
  }
  return chunks;
}

/** A frame's pixels follow its place, its size and its delay. */
const FRAME_HEADER_LENGTH = 24;

export function isLosslessWebp(webp: Buffer): boolean {
  const parts = chunksOf(webp).map((chunk) => (typeOf(chunk) === 'ANMF' ? chunk.subarray(FRAME_HEADER_LENGTH) : chunk));
  return !parts.some((part) => ['VP8 ', 'ALPH'].includes(typeOf(part)));
}

/** The flags that announce a profile, Exif and XMP. */
const METADATA_FLAGS = 0b0010_1100;

/** Only the chunks that hold the pixels and their timing. */
export function bareWebp(webp: Buffer): Buffer {
  const kept = chunksOf(webp).filter((chunk) => /^(?:VP8[ LX]|ALPH|ANIM|ANMF)$/.test(typeOf(chunk)));
  const bare = Buffer.concat([webp.subarray(0, HEADER_LENGTH), ...kept]);
  bare.writeUInt32LE(bare.length - 8, 4);
  const flagsAt = HEADER_LENGTH + 8;
  if (typeOf(bare.subarray(HEADER_LENGTH)) === 'VP8X') bare[flagsAt] = bare.readUInt8(flagsAt) & ~METADATA_FLAGS;
  return bare;
}
