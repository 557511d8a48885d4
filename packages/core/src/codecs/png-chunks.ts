import { crc32 } from 'node:zlib';

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');

/** Where the first chunk after IHDR starts. */
const AFTER_HEADER = 33;

export interface Chunk {
  type: string;
  data: Buffer;
  /** With its length, type and checksum. */
  whole: Buffer;
}

/** In a file that is cut off, the last may be short. */
export function* chunksOf(png: Buffer): Generator<Chunk> {
  for (let at = SIGNATURE.length; at + 12 <= png.length; ) {
    const [type, end] = [png.toString('latin1', at + 4, at + 8), at + 12 + png.readUInt32BE(at)];
    yield { type, data: png.subarray(at + 8, end - 4), whole: png.subarray(at, end) };
    if (type === 'IEND') return;
    at = end;
  }
}

/** The first chunk of each type that stands before the pixels. */
export function leadingChunks(png: Buffer): Map<string, Chunk> {
  const found = new Map<string, Chunk>();
  for (const chunk of chunksOf(png)) {
    if (chunk.type === 'IDAT') break;
    if (!found.has(chunk.type)) found.set(chunk.type, chunk);
  }
  return found;
}

export function makeChunk(type: string, ...parts: Buffer[]): Buffer {
  const chunk = Buffer.concat([Buffer.from(`....${type}`), ...parts, Buffer.alloc(4)]);
  chunk.writeUInt32BE(chunk.length - 12);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

export const makePng = (chunks: Buffer[]): Buffer => Buffer.concat([SIGNATURE, ...chunks, makeChunk('IEND')]);

export function withChunk(png: Buffer, chunk: Buffer): Buffer {
  return Buffer.concat([png.subarray(0, AFTER_HEADER), chunk, png.subarray(AFTER_HEADER)]);
}
