// Text in one colour has at most 256 shades, so a palette holds it exactly, in a quarter of the data to compress.
// sharp only writes a palette after searching the pixels for one, which is slow and may lose shades.
import { promisify } from 'node:util';
import { crc32, deflate, deflateSync } from 'node:zlib';
import { CLEAR, type Color } from '../../image/color.ts';
import type { Size } from '../../image/geometry.ts';
import type { Lettering } from '../lettering.ts';
import { blend, coverageOf } from './paint.ts';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
const SHADES = 256;
const BIT_DEPTH = 8;
const INDEXED_COLOR = 3;
/** Less than this is compressed sooner than it is handed to another thread and back. */
const MIN_THREADED_BYTES = 100_000;

const deflateInThread = promisify(deflate);

function chunk(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.alloc(data.length + 12);
  bytes.writeUInt32BE(data.length);
  bytes.write(type, 4, 'latin1');
  bytes.set(data, 8);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

function paletteChunks(ink: Color, backdrop: Color | undefined): Buffer[] {
  const { r, g, b, a } = backdrop ?? CLEAR;
  const data = Buffer.alloc(SHADES * 4, Buffer.from([r, g, b, a]));
  const ramp = { data, width: SHADES, height: 1, channels: 4 } as const;
  const [colors, alphas] = [new Uint8Array(SHADES * 3), new Uint8Array(SHADES)];
  for (let shade = 0; shade < SHADES; shade++) {
    blend(ramp, shade, ink, shade);
    for (let channel = 0; channel < 3; channel++) colors[shade * 3 + channel] = data[shade * 4 + channel] ?? 0;
    alphas[shade] = data[shade * 4 + 3] ?? 0;
  }
  return backdrop ? [chunk('PLTE', colors)] : [chunk('PLTE', colors), chunk('tRNS', alphas)];
}

/** Whether it is nothing but letters in one colour. */
export function isPlain({ shapes, artworks, shade }: Lettering): boolean {
  return !shade && !artworks && shapes.every(({ color, ink }) => !color && !ink);
}

/** For plain lettering. Without a backdrop, the rest is transparent. */
export async function indexedPng(lettering: Lettering, size: Size, backdrop: Color | undefined): Promise<Buffer> {
  const { width, height } = size;
  const mask = coverageOf(lettering, { left: 0, top: 0, width, height });
  // Each row starts with its filter, which is 0 for none.
  const rows = new Uint8Array((width + 1) * height);
  for (let row = 0; row < height; row++) rows.set(mask.subarray(row * width, (row + 1) * width), row * (width + 1) + 1);

  const header = Buffer.alloc(13);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  header.set([BIT_DEPTH, INDEXED_COLOR], 8);
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', header),
    ...paletteChunks(lettering.color, backdrop),
    chunk('IDAT', rows.length < MIN_THREADED_BYTES ? deflateSync(rows) : await deflateInThread(rows)),
    chunk('IEND', new Uint8Array()),
  ]);
}
