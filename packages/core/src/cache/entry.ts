import { crc32 } from 'node:zlib';

/** Raise the number when the layout changes: an entry of another version is a miss. */
const MAGIC = Buffer.from('IMGGEN03');
const CHECKS_LENGTH = 12;

export interface Entry {
  data: Buffer;
  /** A few words that are kept with the bytes. */
  note?: string | undefined;
}

/** It is there to catch accidents, so a checksum will do. With the key, an entry under the wrong name is a miss too. */
function headerOf(key: string, note: Buffer, data: Buffer): Buffer {
  const checks = Buffer.alloc(CHECKS_LENGTH);
  checks.writeUInt32BE(note.length);
  checks.writeUInt32BE(data.length % 2 ** 32, 4);
  checks.writeUInt32BE(crc32(data, crc32(note)), 8);
  return Buffer.concat([MAGIC, checks, Buffer.from(key)]);
}

export function packEntry(key: string, { data, note = '' }: Entry): Buffer {
  const written = Buffer.from(note);
  return Buffer.concat([headerOf(key, written, data), written, data]);
}

/** Undefined for an entry that is cut off, damaged or of another version. */
export function unpackEntry(key: string, entry: Buffer): Entry | undefined {
  const noteAt = MAGIC.length + CHECKS_LENGTH + key.length;
  if (entry.length < noteAt) return undefined;
  const dataAt = noteAt + entry.readUInt32BE(MAGIC.length);
  const [note, data] = [entry.subarray(noteAt, dataAt), entry.subarray(dataAt)];
  return headerOf(key, note, data).equals(entry.subarray(0, noteAt)) ? { data, note: note.toString() } : undefined;
}
