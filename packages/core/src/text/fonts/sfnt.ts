// The few tables of TrueType and OpenType that say which faces a file holds. Finding an installed family reads these
// from every font on the machine, so this works on parts of a file, which no font library does.

/** Gives that part of a file, and throws when the file ends before it does. */
type ReadAt = (offset: number, length: number) => Buffer;

export interface Table {
  offset: number;
  length: number;
  checksum: number;
}

/** A style that a variable font has a name for. */
export interface NamedInstance {
  names: string[];
  coordinates: Record<string, number>;
}

export interface FaceInfo {
  /** Its place in a collection. */
  index: number;
  tables: Map<string, Table>;
  families: string[];
  subFamilies: string[];
  fullNames: string[];
  weight: number;
  /** From 1, the most condensed, to 9. */
  width: number;
  isItalic: boolean;
  axes: Map<string, { min: number; max: number }>;
  instances: NamedInstance[];
}

export const NORMAL_WIDTH = 5;
const MACINTOSH = 1;
const nameIds = { family: [16, 1], subFamily: [17, 2], full: [4] };

const times = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));

export function isSfnt(start: Buffer): boolean {
  return ['\0\x01\0\0', 'OTTO', 'true', 'ttcf'].includes(start.toString('latin1', 0, 4));
}

function readTables(read: ReadAt, start: number): Map<string, Table> {
  const count = read(start + 4, 2).readUInt16BE();
  const records = read(start + 12, count * 16);
  return new Map(
    times(count, (index) => {
      const field = (offset: number): number => records.readUInt32BE(index * 16 + offset);
      const tag = records.toString('latin1', index * 16, index * 16 + 4);
      return [tag, { checksum: field(4), offset: field(8), length: field(12) }];
    }),
  );
}

/** Gives the names with these ids, in every language. */
function nameReader(table: Buffer | undefined): (ids: readonly number[]) => string[] {
  if (!table) return () => [];
  const records = times(table.readUInt16BE(2), (index) => 6 + index * 12);
  const textOf = (record: number): string => {
    const start = table.readUInt16BE(4) + table.readUInt16BE(record + 10);
    const bytes = table.subarray(start, start + table.readUInt16BE(record + 8));
    if (table.readUInt16BE(record) === MACINTOSH) return bytes.toString('latin1');
    return Buffer.from(bytes.subarray(0, bytes.length & ~1))
      .swap16()
      .toString('utf16le');
  };
  return (ids) => [
    ...new Set(ids.flatMap((id) => records.filter((record) => table.readUInt16BE(record + 6) === id).map(textOf))),
  ];
}

function readVariations(
  table: Buffer | undefined,
  namesOf: (ids: readonly number[]) => string[],
): Pick<FaceInfo, 'axes' | 'instances'> {
  if (!table) return { axes: new Map(), instances: [] };
  const field = (offset: number): number => table.readUInt16BE(offset);
  const fixed = (offset: number): number => table.readInt32BE(offset) / 0x10000;
  const [start, axisCount, axisSize] = [field(4), field(8), field(10)];
  const axes = times(axisCount, (index) => {
    const at = start + index * axisSize;
    return [table.toString('latin1', at, at + 4), { min: fixed(at + 4), max: fixed(at + 12) }] as const;
  });
  const instances = times(field(12), (index) => {
    const at = start + axisCount * axisSize + index * field(14);
    const coordinates = Object.fromEntries(axes.map(([tag], axis) => [tag, fixed(at + 4 + axis * 4)]));
    return { names: namesOf([field(at)]), coordinates };
  });
  return { axes: new Map(axes), instances };
}

function readFace(read: ReadAt, start: number, index: number): FaceInfo {
  const tables = readTables(read, start);
  const [name, os2, head, fvar] = ['name', 'OS/2', 'head', 'fvar'].map((tag) => {
    const table = tables.get(tag);
    return table && read(table.offset, table.length);
  });
  const namesOf = nameReader(name);
  const macStyle = head?.readUInt16BE(44) ?? 0;
  return {
    index,
    tables,
    families: namesOf(nameIds.family),
    subFamilies: namesOf(nameIds.subFamily),
    fullNames: namesOf(nameIds.full),
    weight: os2?.readUInt16BE(4) || (macStyle & 1 ? 700 : 400),
    width: os2?.readUInt16BE(6) || NORMAL_WIDTH,
    isItalic: Boolean(macStyle & 2 || (os2?.readUInt16BE(62) ?? 0) & 1),
    ...readVariations(fvar, namesOf),
  };
}

/** Throws on a damaged file. */
export function readFaces(read: ReadAt): FaceInfo[] {
  if (read(0, 4).toString('latin1') !== 'ttcf') return [readFace(read, 0, 0)];
  const starts = read(12, read(8, 4).readUInt32BE() * 4);
  return times(starts.length / 4, (index) => readFace(read, starts.readUInt32BE(index * 4), index));
}

export function readerOf(bytes: Buffer): ReadAt {
  return (offset, length) => {
    if (offset + length > bytes.length) throw new Error('it is cut off');
    return bytes.subarray(offset, offset + length);
  };
}

export function checksumOf(table: Buffer): number {
  const padded = Buffer.concat([table], Math.ceil(table.length / 4) * 4);
  let sum = 0;
  for (let at = 0; at < padded.length; at += 4) sum = (sum + padded.readUInt32BE(at)) >>> 0;
  return sum;
}
