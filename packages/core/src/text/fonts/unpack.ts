import { inflateSync } from 'node:zlib';
import { readerOf } from './sfnt.ts';

const signatureOf = (bytes: Buffer): string => bytes.toString('latin1', 0, 4);

export const isPacked = (bytes: Buffer): boolean => ['wOFF', 'wOF2'].includes(signatureOf(bytes));

/** What a WOFF or WOFF2 file says that it unpacks to. */
export const unpackedSize = (bytes: Buffer): number => readerOf(bytes)(16, 4).readUInt32BE();

/** WOFF holds a font's own tables, each deflated by itself. */
function unpackWoff(bytes: Buffer): Buffer {
  const read = readerOf(bytes);
  const count = read(12, 2).readUInt16BE();
  const font = Buffer.alloc(unpackedSize(bytes));
  read(4, 4).copy(font);
  font.writeUInt16BE(count, 4);

  let offset = 12 + count * 16;
  for (let index = 0; index < count; index++) {
    const entry = read(44 + index * 20, 20);
    const stored = read(entry.readUInt32BE(4), entry.readUInt32BE(8));
    const length = entry.readUInt32BE(12);
    if (offset + length > font.length) throw new Error('its tables are larger than it says');
    (stored.length < length ? inflateSync(stored, { maxOutputLength: length }) : stored).copy(font, offset);

    const record = 12 + index * 16;
    entry.copy(font, record, 0, 4);
    entry.copy(font, record + 4, 16, 20);
    font.writeUInt32BE(offset, record + 8);
    font.writeUInt32BE(length, record + 12);
    offset += Math.ceil(length / 4) * 4;
  }
  return font;
}

/** HarfBuzz takes a packed font without complaint, and draws it as blanks. */
export async function unpack(bytes: Buffer): Promise<Buffer> {
  if (signatureOf(bytes) === 'wOFF') return unpackWoff(bytes);
  const { default: decompress } = await import('woff2-encoder/decompress');
  const font = await decompress(bytes).catch((cause: unknown) => {
    throw new Error('it cannot be unpacked', { cause });
  });
  return Buffer.from(font.buffer, font.byteOffset, font.length);
}
