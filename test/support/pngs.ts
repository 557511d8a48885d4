// PNGs with the chunks that sharp does not write.
import { crc32, deflateSync } from 'node:zlib';

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer).swap32();

export function chunk(type, ...parts) {
  const body = Buffer.concat([type, ...parts].map((part) => Buffer.from(part)));
  return Buffer.concat([words(body.length - 4), body, words(crc32(body))]);
}

export const gamma = (value) => chunk('gAMA', words(Math.round(value * 100_000)));

/** The x and y of white, red, green and blue. */
export const chromaticities = (...points) => chunk('cHRM', words(...points.map((each) => Math.round(each * 100_000))));

export const cicp = (primaries, curve) => chunk('cICP', [primaries, curve, 0, 1]);

/** A block of metadata, as GIMP and ImageMagick write it. */
export function rawProfile(name, block, type = 'zTXt') {
  const text = `\n${name}\n${String(block.length).padStart(8)}\n${block.toString('hex').replace(/.{72}/g, '$&\n')}\n`;
  return chunk(type, `Raw profile type ${name}\0`, ...(type === 'zTXt' ? [[0], deflateSync(text)] : [text]));
}

export async function pngWith(picture, ...chunks) {
  const png = await picture.png().toBuffer();
  return Buffer.concat([png.subarray(0, 33), ...chunks, png.subarray(33)]);
}

const pixelsOf = (png) => png.subarray(png.indexOf('IDAT') + 4, -16);

/**
 * Each frame is a small `picture` with perhaps `left`, `top`, `delay` in ms, `dispose` and `blend`.
 * `hidden` is a picture for programs that know no animation. All must have the same channels.
 */
export async function apng(frames, { plays = 0, hidden = undefined, chunks = [] } = {}) {
  const stills = await Promise.all(frames.map(({ picture }) => picture.png().toBuffer()));
  const first = hidden ? await hidden.png().toBuffer() : stills[0];
  let sequence = 0;
  const parts = frames.flatMap(({ left = 0, top = 0, delay = 100, dispose = 0, blend = 0 }, at) => [
    chunk('fcTL', words(sequence++), stills[at].subarray(16, 24), words(left, top, (delay << 16) + 1000), [
      dispose,
      blend,
    ]),
    at === 0 && !hidden ? chunk('IDAT', pixelsOf(first)) : chunk('fdAT', words(sequence++), pixelsOf(stills[at])),
  ]);
  const unseen = hidden ? [chunk('IDAT', pixelsOf(first))] : [];
  return Buffer.concat([
    first.subarray(0, 33),
    ...chunks,
    chunk('acTL', words(frames.length, plays)),
    ...unseen,
    ...parts,
    chunk('IEND'),
  ]);
}
