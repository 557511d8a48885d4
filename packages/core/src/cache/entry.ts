import { crc32 } from 'node:zlib';

/** Raise the number when the layout changes: an entry of another version is a miss. */
const MAGIC = Buffer.from('IMGGEN02');

/** It is there to catch accidents, so a checksum will do. With the key, an entry under the wrong name is a miss too. */
function headerOf(key: string, data: Buffer): Buffer {
  const checks = Buffer.alloc(8);
  checks.writeUInt32BE(data.length % 2 ** 32);
  checks.writeUInt32BE(crc32(data), 4);
  return Buffer.concat([MAGIC, checks, Buffer.from(key)]);
}

export function packEntry(key: string, data: Buffer): Buffer {
  return Buffer.concat([headerOf(key, data), data]);
}

/** Undefined for an entry that is cut off, damaged or of another version. */
export function unpackEntry(key: string, entry: Buffer): Buffer | undefined {
  const headerLength = MAGIC.length + 8 + key.length;
  const data = entry.subarray(headerLength);
  return headerOf(key, data).equals(entry.subarray(0, headerLength)) ? data : undefined;
}
