import type { Size } from '../image/geometry.ts';

const FILE_HEADER = 14;
const OS2_HEADER = 12;
const WINDOWS_HEADERS = [40, 52, 56, 108, 124];
const [PLAIN, RLE8, RLE4, BIT_FIELDS, ALPHA_BIT_FIELDS] = [0, 1, 2, 3, 6];

const depthsByCompression = new Map([
  [PLAIN, [1, 4, 8, 16, 24, 32]],
  [RLE8, [8]],
  [RLE4, [4]],
  [BIT_FIELDS, [16, 32]],
  [ALPHA_BIT_FIELDS, [16, 32]],
]);

/** A bitmap taken apart, whichever of the format's many headers it had. */
export interface Bitmap extends Size {
  isTopDown: boolean;
  depth: number;
  compression: number;
  /** Which bits of a pixel are red, green, blue and alpha. Empty unless it has 16 or 32. */
  masks: number[];
  /** Four bytes a colour. Empty above 8 bits. */
  palette: Buffer;
  rows: Buffer;
}

/** A valid bitmap, perhaps, but of a kind that cannot be read. */
export class UnsupportedBitmap extends Error {}

function readMasks(bytes: Buffer, headerSize: number, depth: number, compression: number): number[] {
  if (depth !== 16 && depth !== 32) return [];
  const maskAt = (index: number): number => bytes.readUInt32LE(FILE_HEADER + 40 + 4 * index);
  const alpha = headerSize >= 56 || compression === ALPHA_BIT_FIELDS ? maskAt(3) : 0;
  if (compression !== PLAIN) return [maskAt(0), maskAt(1), maskAt(2), alpha];
  return depth === 16 ? [0x7c00, 0x3e0, 0x1f, 0] : [0xff0000, 0xff00, 0xff, alpha];
}

function readPalette(table: Buffer, colors: number, bytesEach: number): Buffer {
  const count = Math.min(colors, Math.floor(table.length / bytesEach));
  if (count === 0) throw new Error('its palette is missing');
  // An index past the palette is black, as in browsers.
  const palette = Buffer.alloc(256 * 4);
  for (let index = 0; index < count; index++) table.copy(palette, index * 4, index * bytesEach, index * bytesEach + 3);
  return palette;
}

function hasAllRows({ width, height, depth, compression, rows }: Bitmap, declaredSize: number): boolean {
  if (compression === RLE4 || compression === RLE8) {
    return declaredSize > 0 ? rows.length >= declaredSize : rows.subarray(-4).includes('0001', 0, 'hex');
  }
  return rows.length >= Math.ceil((width * depth) / 32) * 4 * (height - 1) + Math.ceil((width * depth) / 8);
}

/** It allocates nothing by the size that the header claims. A RangeError means that the file ends too soon. */
export function readBitmap(bytes: Buffer): Bitmap {
  const rowsAt = bytes.readUInt32LE(10);
  const headerSize = bytes.readUInt32LE(FILE_HEADER);
  const isOs2 = headerSize === OS2_HEADER;
  if (!isOs2 && !WINDOWS_HEADERS.includes(headerSize)) throw new UnsupportedBitmap(`a ${headerSize}-byte header`);

  const [width, signedHeight, depth] = isOs2
    ? [bytes.readUInt16LE(18), bytes.readUInt16LE(20), bytes.readUInt16LE(24)]
    : [bytes.readInt32LE(18), bytes.readInt32LE(22), bytes.readUInt16LE(28)];
  const fieldAt = (offset: number): number => (isOs2 ? 0 : bytes.readUInt32LE(offset));
  const [compression, declaredSize, colors] = [fieldAt(30), fieldAt(34), fieldAt(46)];
  if (!depthsByCompression.get(compression)?.includes(depth)) {
    throw new UnsupportedBitmap(`${depth} bits a pixel and compression type ${compression}`);
  }
  if (width < 1 || signedHeight === 0) throw new Error(`its size is ${width}×${signedHeight}`);
  if (rowsAt < FILE_HEADER + headerSize) throw new Error('its pixels start inside its header');
  if (rowsAt > bytes.length) throw new RangeError('its pixels are missing');

  const table = bytes.subarray(FILE_HEADER + headerSize, rowsAt);
  const bitmap = {
    width,
    height: Math.abs(signedHeight),
    isTopDown: signedHeight < 0,
    depth,
    compression: compression === ALPHA_BIT_FIELDS ? BIT_FIELDS : compression,
    masks: readMasks(bytes, headerSize, depth, compression),
    palette: depth > 8 ? Buffer.alloc(0) : readPalette(table, Math.min(colors || 256, 2 ** depth), isOs2 ? 3 : 4),
    rows: bytes.subarray(rowsAt),
  };
  if (!hasAllRows(bitmap, declaredSize)) throw new RangeError('rows are missing');
  return bitmap;
}

/** The same picture under the one header that bmp-ts reads without fault. */
export function withPlainHeader({ width, height, isTopDown, masks, palette, rows, ...coding }: Bitmap): Buffer {
  const header = Buffer.alloc(FILE_HEADER + 56);
  header.write('BM');
  header.writeUInt32LE(header.length + palette.length, 10);
  header.writeUInt32LE(header.length - FILE_HEADER, FILE_HEADER);
  header.writeInt32LE(width, 18);
  header.writeInt32LE(isTopDown ? -height : height, 22);
  header.writeUInt16LE(coding.depth, 28);
  header.writeUInt32LE(coding.compression, 30);
  for (const [index, mask] of masks.entries()) header.writeUInt32LE(mask, FILE_HEADER + 40 + 4 * index);
  return Buffer.concat([header, palette, rows]);
}
