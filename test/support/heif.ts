// AVIF and HEIC files, put together round coded pixels.
import sharp from 'sharp';

const numbers = (size, ...values) =>
  Buffer.from(
    values.flatMap((value) => Array.from({ length: size }, (_, at) => (value >> (8 * (size - 1 - at))) & 255)),
  );

export function box(type, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([numbers(4, body.length + 8), Buffer.from(type), body]);
}

export const nclx = (primaries, curve, matrix = 6) => box('colr', 'nclx', numbers(2, primaries, curve, matrix), [0x80]);

/** `items` are `[type, data, numbers of its properties]`. The first is the picture. */
function heif(brands, properties, items, references = []) {
  const start = box('ftyp', brands[0], numbers(4, 0), ...brands);
  const metaAt = (dataAt) => {
    const offsetOf = (index) => items.slice(0, index).reduce((sum, [, data]) => sum + data.length, dataAt);
    const places = items.flatMap(([, data], at) => [numbers(2, at + 1, 0, 1), numbers(4, offsetOf(at), data.length)]);
    const names = items.map(([type], at) => box('infe', [2, 0, 0, 0], numbers(2, at + 1, 0), `${type}\0`));
    const rows = items.flatMap(([, , own], at) => [numbers(2, at + 1), [own.length, ...own]]);
    return box(
      'meta',
      numbers(4, 0),
      box('hdlr', numbers(4, 0, 0), 'pict', Buffer.alloc(13)),
      box('pitm', numbers(2, 0, 0, 1)),
      box('iloc', numbers(2, 0, 0, 0x4400, items.length), ...places),
      box('iinf', numbers(2, 0, 0, items.length), ...names),
      references.length > 0 ? box('iref', numbers(4, 0), ...references) : [],
      box('iprp', box('ipco', ...properties), box('ipma', numbers(4, 0, items.length), ...rows)),
    );
  };
  const meta = metaAt(start.length + metaAt(0).length + 8);
  return Buffer.concat([start, meta, box('mdat', ...items.map(([, data]) => data))]);
}

const sized = (width, height) => box('ispe', numbers(4, 0, width, height));
const boxAt = (file, at) => file.subarray(at - 4, at - 4 + file.readUInt32BE(at - 4));

/** An opaque picture as an AVIF, with these `colr` boxes. */
export async function avifWith(picture, colors, options = {}) {
  const plain = await picture.avif({ quality: 95, effort: 0, ...options }).toBuffer();
  const own = ['av1C', 'ispe', 'pixi'].map((type) => boxAt(plain, plain.indexOf(type)));
  const properties = [...own, ...colors];
  const pixels = boxAt(plain, plain.indexOf('mdat')).subarray(8);
  return heif(['avif', 'mif1', 'miaf'], properties, [['av01', pixels, properties.map((_, at) => at + 1)]]);
}

/** It says that it is a sequence, as an animated one does, and holds its first frame as a still. */
export const asSequence = (avif) =>
  Buffer.concat([avif.subarray(0, 8), Buffer.from('avis'), avif.subarray(12), box('moov')]);

// 128×64: brick (200, 50, 50) and green above, blue and yellow below. Coded with `heif-enc -q 70`, as sharp has no HEVC.
const HEVC_SETTINGS = Buffer.from(
  `AQNwAAAAAAAAAAAAHvAA/P34+AAADwMgAAEAGEABDAH//wNwAAADAJAAAAMAAAMAHroCQCEAAQArQgEBA3AAAAMAkAAAAwAAAwAeoBAgQWW6kk
   prm4EBAwIAAAMAAgAAAwACECIAAQAHRAHBcrAiQA==`,
  'base64',
);
const HEVC_PIXELS = Buffer.from(
  `AAAApigBrw7g5roBgOTr/NPj//4v75D+CrUG1vJP/tv02n+tWJ//vyCmRpCh+9WJPj0hM3NKUClKvMyAPcDa427QqtqahuqDndDIk9mrqsetmf
   xnxJ8YH4voMOBGVXS7iol6fZOgv5BSIYaAKQFVNN7oB49FKKePU1pd3peKP+j+g/oz9aHmCXQ4n6OmP/+Yub//k+bVjl4l/579I/4SEFX7rv1n
   iP71TbA=`,
  'base64',
);

/** `turns` are quarters anticlockwise. With `tiles`, it is a row of that many, as a phone's photo is a grid. */
export function heic({ colors = [], turns = 0, exif = undefined, tiles = 0 } = {}) {
  const properties = [
    box('hvcC', HEVC_SETTINGS),
    sized(128, 64),
    sized(128 * tiles, 64),
    box('irot', [turns]),
    ...colors,
  ];
  const [coded, turned] = [[0x81, 2, ...colors.map((_, at) => at + 5)], turns ? [0x84] : []];
  const tile = ['hvc1', HEVC_PIXELS, coded];
  const grid = ['grid', Buffer.concat([numbers(1, 0, 0, 0, tiles - 1), numbers(2, 128 * tiles, 64)]), [3, ...turned]];
  const items = tiles ? [grid, ...Array(tiles).fill(tile)] : [['hvc1', HEVC_PIXELS, [...coded, ...turned]]];
  const references = tiles ? [box('dimg', numbers(2, 1, tiles, ...items.slice(1).map((_, at) => at + 2)))] : [];
  if (exif) {
    items.push(['Exif', Buffer.concat([numbers(4, 6), exif]), []]);
    references.push(box('cdsc', numbers(2, items.length, 1, 1)));
  }
  return heif(['heic', 'mif1'], properties, items, references);
}

const tiny = sharp({ create: { width: 1, height: 1, channels: 3, background: 'red' } });
const { icc } = await sharp(await tiny.withIccProfile('p3').png().toBuffer()).metadata();
export const P3_PROFILE = icc;
export const profile = (bytes) => box('colr', 'prof', bytes);
