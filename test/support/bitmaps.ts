/** A BMP file. `rows` are the stored rows, first to last, without padding. */
export function bitmap({
  width,
  height,
  depth,
  rows,
  header = 40,
  compression = 0,
  palette = [],
  masks = [],
  gap = 0,
}) {
  const info = Buffer.alloc(Math.max(header, masks.length > 0 ? 40 + 4 * masks.length : 0));
  const isPacked = compression === 1 || compression === 2;
  const pixels = Buffer.from(rows.flatMap((row) => (isPacked ? row : [...row, ...Array(-row.length & 3).fill(0)])));
  info.writeUInt32LE(header);
  if (header === 12) {
    for (const [index, value] of [width, height, 1, depth].entries()) info.writeUInt16LE(value, 4 + 2 * index);
  } else {
    const fields = [width, height, 1 + (depth << 16), compression, pixels.length, 0, 0, palette.length, 0, ...masks];
    for (const [index, value] of fields.entries()) info.writeInt32LE(value | 0, 4 + 4 * index);
  }
  const colors = Buffer.from(palette.flatMap(([r, g, b]) => (header === 12 ? [b, g, r] : [b, g, r, 0])));
  const file = Buffer.concat([Buffer.from('BM'), Buffer.alloc(12), info, colors, Buffer.alloc(gap), pixels]);
  file.writeUInt32LE(file.length, 2);
  file.writeUInt32LE(file.length - pixels.length, 10);
  return file;
}
