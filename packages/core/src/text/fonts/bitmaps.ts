// HarfBuzz hands over a glyph's PNG from the largest strike, but is built without the code that says where it lies.
import type * as hb from 'harfbuzzjs';
import type { Size } from '../../image/geometry.ts';
import type { Bounds } from './outline.ts';

/** No emoji is near this size, and a larger one would be decoded whole. */
const MAX_SIDE = 2048;

/** In pixels of the strike, of which an em has `perEm`. */
interface Origin {
  left: number;
  top: number;
  perEm: number;
}

function tableOf(face: hb.Face, tag: string): Buffer | undefined {
  const table = face.referenceTable(tag);
  return table && Buffer.from(table.buffer, table.byteOffset, table.length);
}

function largestStrike(table: Buffer, sizeOf: (strike: number) => number): number {
  let largest = 0;
  for (let strike = 0; strike < table.readUInt32BE(4); strike++) largest = Math.max(largest, sizeOf(strike));
  return largest;
}

/** Google's tables. The metrics, in a short or a long form, stand before the PNG and start with its size. */
function originInCbdt(face: hb.Face, png: Buffer, { width, height }: Size): Origin | undefined {
  const [strikes, data] = [tableOf(face, 'CBLC'), tableOf(face, 'CBDT')];
  if (!strikes || !data) return undefined;
  const perEm = largestStrike(strikes, (strike) => strikes.readUInt8(8 + strike * 48 + 45));
  const start = data.indexOf(png);
  const at = [start - 9, start - 12].find((each) => data[each] === height && data[each + 1] === width);
  // A third form keeps them elsewhere. Such a picture sits on the line as emoji usually do.
  if (at === undefined) return { left: 0, top: height * 0.8, perEm };
  return { left: data.readInt8(at + 2), top: data.readInt8(at + 3), perEm };
}

/** Apple's table. The place of the lower left corner stands before the PNG and its type. */
function originInSbix(face: hb.Face, png: Buffer, { height }: Size): Origin | undefined {
  const data = tableOf(face, 'sbix');
  if (!data) return undefined;
  const perEm = largestStrike(data, (strike) => data.readUInt16BE(data.readUInt32BE(8 + strike * 4)));
  const at = data.indexOf(png) - 8;
  return { left: data.readInt16BE(at), top: data.readInt16BE(at + 2) + height, perEm };
}

/** Undefined for a glyph that has none, or whose tables make no sense. */
export function bitmapOf(font: hb.Font, face: hb.Face, id: number): { png: Buffer; bounds: Bounds } | undefined {
  const bytes = font.getGlyphColorPng(id);
  if (!bytes) return undefined;
  const png = Buffer.from(bytes);
  try {
    const size = { width: png.readUInt32BE(16), height: png.readUInt32BE(20) };
    const origin = originInCbdt(face, png, size) ?? originInSbix(face, png, size);
    if (!origin?.perEm || Math.max(size.width, size.height) > MAX_SIDE) return undefined;
    const unit = face.upem / origin.perEm;
    const [left, top] = [origin.left * unit, origin.top * unit];
    return { png, bounds: { left, top, right: left + size.width * unit, bottom: top - size.height * unit } };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
