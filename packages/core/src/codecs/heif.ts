import { type Box, boxesIn, findBox, metaBoxesOf, primaryItemOf } from './boxes.ts';

/** The numbers, from 1, of the properties that each item has. */
function associationsIn(table: Buffer): Map<number, number[]> {
  const [idLength, indexLength] = [table[0] === 0 ? 2 : 4, table.readUInt8(3) & 1 ? 2 : 1];
  const associations = new Map<number, number[]>();
  for (let at = 8; at < table.length; ) {
    const start = at + idLength + 1;
    const indices = Array.from(
      { length: table.readUInt8(start - 1) },
      // The top bit marks a property as essential.
      (_, each) => table.readUIntBE(start + each * indexLength, indexLength) % 2 ** (8 * indexLength - 1),
    );
    associations.set(table.readUIntBE(at, idLength), indices);
    at = start + indices.length * indexLength;
  }
  return associations;
}

/** A phone's photo is a grid, and may say how it is coloured only on its tiles. */
function firstTileOf(item: number, meta: readonly Box[]): number | undefined {
  const references = findBox(meta, 'iref')?.body;
  if (!references) return undefined;
  const idLength = references[0] === 0 ? 2 : 4;
  const isGrid = ({ type, body }: Box): boolean => type === 'dimg' && body.readUIntBE(0, idLength) === item;
  return boxesIn(references.subarray(4))
    .find(isGrid)
    ?.body.readUIntBE(idLength + 2, idLength);
}

/** The `colr` boxes of the main picture, and not those of a thumbnail or a gain map. */
export function colorBoxesOf(file: Buffer): Buffer[] {
  try {
    const meta = metaBoxesOf(file);
    const parts = boxesIn(findBox(meta, 'iprp')?.body ?? Buffer.alloc(0));
    const [primary, list, table] = [primaryItemOf(meta), findBox(parts, 'ipco'), findBox(parts, 'ipma')];
    if (primary === undefined || !list || !table) return [];
    const [properties, associations] = [boxesIn(list.body), associationsIn(table.body)];
    const colorsOf = (item = -1): Buffer[] =>
      (associations.get(item) ?? []).flatMap((index) => {
        const property = properties[index - 1];
        return property?.type === 'colr' ? [property.body] : [];
      });
    const own = colorsOf(primary);
    return own.length > 0 ? own : colorsOf(firstTileOf(primary, meta));
  } catch {
    // Whether such a file is damaged is for its decoder to say.
    return [];
  }
}

export const isAvifSequence = (file: Buffer): boolean => file.toString('latin1', 8, 12) === 'avis';

/** Nearly every animated AVIF also holds its first frame as a still, which sharp reads if the file says it is one. */
export function asStillAvif(file: Buffer): Buffer {
  if (!isAvifSequence(file)) return file;
  const still = Buffer.from(file);
  still.write('avif', 8);
  return still;
}

/** Whether it has a track of frames and nothing else. */
export function lacksStill(file: Buffer): boolean {
  return findBox(boxesIn(file), 'moov') !== undefined && !findBox(metaBoxesOf(file), 'pitm');
}
