import { BRICK } from './drawings.ts';

const SHORT = 3;

/** A 16×16 TIFF whose every pixel is `samples`, a typed array. `tags` are numbers or lists of them, by tag. */
export function tiff(samples, tags = {}) {
  const pixels = Buffer.concat(Array(256).fill(Buffer.from(samples.buffer)));
  const each = (value) => Array(samples.length).fill(value);
  const kind = /Float/.test(samples.constructor.name) ? 3 : /^Int/.test(samples.constructor.name) ? 2 : 1;
  const entries = Object.entries({
    ...{ 256: 16, 257: 16, 258: each(8 * samples.BYTES_PER_ELEMENT), 259: 1, 262: samples.length < 3 ? 1 : 2 },
    ...{ 273: 8, 277: samples.length, 278: 16, 279: pixels.length, 339: each(kind) },
    ...(samples.length % 2 === 0 && { 338: 2 }),
    ...tags,
  });
  const shorts = (...values) => Buffer.from(Uint16Array.from(values).buffer);
  const directoryAt = 8 + pixels.length;
  const listsAt = directoryAt + 6 + 12 * entries.length;
  const lists = [];
  const fields = entries.map(([tag, value]) => {
    const values = [value].flat();
    const inPlace = values.length > 2 ? [listsAt + 2 * lists.length, 0] : [...values, 0].slice(0, 2);
    if (values.length > 2) lists.push(...values);
    return shorts(Number(tag), SHORT, values.length, 0, ...inPlace);
  });
  const header = [Buffer.from('II*\0'), shorts(directoryAt, 0)];
  return Buffer.concat([...header, pixels, shorts(entries.length), ...fields, shorts(0, 0, ...lists)]);
}

const LAB = { 262: 8 };
const GREY = [128, 128, 128, 255];
const [r, g, b] = BRICK;
const linear = (value) => ((value / 255 + 0.055) / 1.055) ** 2.4;

/** Each with the colour that it holds. Floating-point samples are linear light, as editors write them. */
export const unusualTiffs = {
  lab: [tiff(Uint8Array.of(118, 59, 37), LAB), BRICK],
  'lab-16': [tiff(Uint16Array.of(118 * 257, 59 * 256, 37 * 256), LAB), BRICK],
  'lab-alpha': [tiff(Uint8Array.of(118, 59, 37, 128), LAB), [r, g, b, 128]],
  'lab-16-alpha': [tiff(Uint16Array.of(118 * 257, 59 * 256, 37 * 256, 128 * 257), LAB), [r, g, b, 128]],
  'rgb-32': [tiff(Uint32Array.from([r, g, b], (value) => value * 0x01010101)), BRICK],
  'rgba-32': [tiff(Uint32Array.from([r, g, b, 128], (value) => value * 0x01010101)), [r, g, b, 128]],
  'grey-32': [tiff(Uint32Array.of(0x80808080)), GREY],
  'grey-signed-16': [tiff(Int16Array.of(0x4040)), GREY],
  'grey-signed-32': [tiff(Int32Array.of(0x40404040)), GREY],
  'rgb-float': [tiff(Float32Array.from([r, g, b], linear)), BRICK],
  'rgba-float': [tiff(Float32Array.of(linear(r), linear(g), linear(b), 128 / 255)), [r, g, b, 128]],
  'grey-float': [tiff(Float32Array.of(linear(128))), GREY],
  'grey-alpha-float': [tiff(Float32Array.of(linear(128), 128 / 255)), [128, 128, 128, 128]],
};
