import { createHash } from 'node:crypto';

/** Raise the number when the layout changes: an entry of another version is a miss. */
const MAGIC = Buffer.from('IMGGEN01');
const HEADER_LENGTH = MAGIC.length + 32;

// The key is included, so that an entry under the wrong name is a miss too.
const headerOf = (key: string, data: Buffer): Buffer =>
  Buffer.concat([MAGIC, createHash('sha256').update(key).update(data).digest()]);

export function packEntry(key: string, data: Buffer): Buffer {
  return Buffer.concat([headerOf(key, data), data]);
}

/** Undefined for an entry that is cut off, damaged or of another version. */
export function unpackEntry(key: string, entry: Buffer): Buffer | undefined {
  const data = entry.subarray(HEADER_LENGTH);
  return headerOf(key, data).equals(entry.subarray(0, HEADER_LENGTH)) ? data : undefined;
}
