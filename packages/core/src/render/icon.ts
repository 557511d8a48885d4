import { fitInside, type Size } from '../image/geometry.ts';
import { openImage } from '../image/sharp.ts';
import { fromPixels } from './canvas.ts';
import { scale } from './edges.ts';

/** What tabs and desktops ask for. Scaled here, they are sharper than a browser would make them. */
const SMALLER_SIDES = [48, 32, 16];

const HEADER_BYTES = 6;
const ENTRY_BYTES = 16;

/** Some readers take no PNG but one of 32 bits a pixel. */
async function entryOf(png: Buffer, size: Size): Promise<Size & { data: Buffer }> {
  const image = await fromPixels(await scale(await openImage(png), size));
  return { ...size, data: await image.toColourspace('srgb').ensureAlpha().png({ compressionLevel: 9 }).toBuffer() };
}

/** An ICO file is a directory of pictures, here PNGs: the result first, and then its smaller sizes. */
export async function writeIcon(png: Buffer, size: Size): Promise<Buffer> {
  const smaller = SMALLER_SIDES.filter((side) => side < Math.max(size.width, size.height));
  const sizes = [size, ...smaller.map((side) => fitInside(size, { width: side, height: side }))];
  const entries = await Promise.all(sizes.map((each) => entryOf(png, each)));

  const directory = Buffer.alloc(HEADER_BYTES + ENTRY_BYTES * entries.length);
  // The type: an icon, and not a cursor.
  directory.writeUInt16LE(1, 2);
  directory.writeUInt16LE(entries.length, 4);
  let offset = directory.length;
  for (const [index, { width, height, data }] of entries.entries()) {
    const entry = directory.subarray(HEADER_BYTES + ENTRY_BYTES * index);
    // A side of 256 is written as 0. Then come no palette, one plane, and 32 bits a pixel.
    entry.set([width % 256, height % 256, 0, 0, 1, 0, 32, 0]);
    entry.writeUInt32LE(data.length, 8);
    entry.writeUInt32LE(offset, 12);
    offset += data.length;
  }
  return Buffer.concat([directory, ...entries.map(({ data }) => data)]);
}
