// In an AVIF, XMP is an item of its own: it is named in `iinf`, placed by `iloc`, and tied to the picture in `iref`.
import { type Box, boxesIn, findBox, makeBox, metaBoxesOf, primaryItemOf } from '../codecs/boxes.ts';

interface Placed {
  id: number;
  /** Zero when the offsets count from the start of the file. */
  method: number;
  extents: { offset: number; length: number }[];
}

const [u16, u32] = [(value: number) => numberIn(2, value), (value: number) => numberIn(4, value)];

function numberIn(size: number, value: number): Buffer {
  const bytes = Buffer.alloc(size);
  bytes.writeUIntBE(value, 0, size);
  return bytes;
}

function readPlaces(table: Buffer): Placed[] {
  const [version, sizes] = [table.readUInt8(), table.readUInt16BE(4)];
  let at = 6;
  const next = (size: number): number => {
    at += size;
    return table.subarray(at - size, at).reduce((value, byte) => value * 256 + byte, 0);
  };
  const idSize = version < 2 ? 2 : 4;
  return Array.from({ length: next(idSize) }, () => {
    const [id, method, , base] = [next(idSize), next(version > 0 ? 2 : 0), next(2), next((sizes >> 4) & 15)];
    const extents = Array.from({ length: next(2) }, () => {
      next(version > 0 ? sizes & 15 : 0);
      return { offset: base + next(sizes >> 12), length: next((sizes >> 8) & 15) };
    });
    return { id, method, extents };
  });
}

function writePlaces(places: readonly Placed[]): Buffer {
  // The first version cannot say that an item lies in `meta` itself.
  const version = places.some(({ method }) => method !== 0) ? 1 : 0;
  const rows = places.flatMap(({ id, method, extents }) => [
    ...[id, ...(version ? [method] : []), 0, extents.length].map(u16),
    ...extents.flatMap(({ offset, length }) => [u32(offset), u32(length)]),
  ]);
  return makeBox('iloc', u32(version << 24), u16(0x4400), u16(places.length), ...rows);
}

function withItem({ body }: Box, id: number): Buffer {
  const countSize = body[0] === 0 ? 2 : 4;
  const item = makeBox('infe', u32(2 << 24), u16(id), u16(0), Buffer.from('mime\0application/rdf+xml\0'));
  const count = numberIn(countSize, body.readUIntBE(4, countSize) + 1);
  return makeBox('iinf', body.subarray(0, 4), count, body.subarray(4 + countSize), item);
}

function withReference(references: Buffer, from: number, to: number): Buffer {
  const idOf = references[0] === 0 ? u16 : u32;
  return makeBox('iref', references, makeBox('cdsc', idOf(from), u16(1), idOf(to)));
}

export function embedInAvif(avif: Buffer, xmp: Buffer): Buffer {
  const [boxes, parts] = [boxesIn(avif), metaBoxesOf(avif)];
  const [meta, table, primary] = [findBox(boxes, 'meta'), findBox(parts, 'iloc'), primaryItemOf(parts)];
  if (!meta || !table || primary === undefined) throw new Error('the AVIF has no list of its items');
  const places = readPlaces(table.body);
  const id = Math.max(...places.map((each) => each.id)) + 1;
  const data = makeBox('mdat', xmp);

  // The XMP follows `meta`, so all that was after that box moves by as much as the two add.
  const metaOf = (length: number): Buffer => {
    const shift = length + data.length - meta.whole.length;
    const moved = places.map((each) => {
      const by = (offset: number): number => (each.method === 0 && offset > meta.at ? shift : 0);
      return {
        ...each,
        extents: each.extents.map((extent) => ({ ...extent, offset: extent.offset + by(extent.offset) })),
      };
    });
    const own = { id, method: 0, extents: [{ offset: meta.at + length + 8, length: xmp.length }] };
    const rewritten = parts.flatMap((part) => {
      if (part.type === 'iloc') return writePlaces([...moved, own]);
      if (part.type === 'iinf')
        return [withItem(part, id), withReference(findBox(parts, 'iref')?.body ?? u32(0), id, primary)];
      return part.type === 'iref' ? [] : part.whole;
    });
    return makeBox('meta', u32(0), ...rewritten);
  };
  const rewritten = metaOf(metaOf(meta.whole.length).length);
  return Buffer.concat([avif.subarray(0, meta.at), rewritten, data, avif.subarray(meta.at + meta.whole.length)]);
}
