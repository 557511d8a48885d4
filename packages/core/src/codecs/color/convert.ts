import { setImmediate as nextTurn } from 'node:timers/promises';
import { deflateSync } from 'node:zlib';
import type { Sharp } from 'sharp';
import type { Size } from '../../image/geometry.ts';
import { openImage } from '../../image/sharp.ts';
import { once } from '../../memo/once.ts';
import { makeChunk, withChunk } from '../png-chunks.ts';
import { HDR_PEAK, toSrgbSample } from './curves.ts';
import type { Matrix } from './primaries.ts';
import type { ColorTag } from './tags.ts';

/** Red, green and blue, and perhaps alpha, in a colour space of their own. */
interface Samples extends Size {
  data: Uint8Array | Uint16Array;
  channels: 1 | 2 | 3 | 4;
}

const UNCHANGED: Matrix = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Enough that the darkest step is a fifth of a level. */
const LIGHT_STEPS = 16_383;
const levels = once(() =>
  Uint8Array.from({ length: LIGHT_STEPS + 1 }, (_, step) => Math.round(255 * toSrgbSample(step / LIGHT_STEPS))),
);

/** A server gets on with its other work after this many samples. It is a whole number of pixels. */
const SLICE = 1_200_000;

/** What to multiply a pixel's light by, so that shadows stay as they are and HDR's peak becomes white. */
function toneGain(red: number, green: number, blue: number, isHlg: boolean): number {
  const onScreen = isHlg ? HDR_PEAK * (0.2627 * red + 0.678 * green + 0.0593 * blue) ** 0.2 : 1;
  const brightest = onScreen * Math.max(red, green, blue);
  return (onScreen * (1 + brightest / HDR_PEAK ** 2)) / (1 + brightest);
}

/** A colour that sRGB lacks is cut off channel by channel, as in a browser. */
export async function toSrgb({ data, ...raw }: Samples, { curve, matrix = UNCHANGED }: ColorTag): Promise<Sharp> {
  const top = 256 ** data.BYTES_PER_ELEMENT - 1;
  const lights = Float32Array.from({ length: top + 1 }, (_, sample) => curve.toLight(sample / top));
  const [[rr, rg, rb], [gr, gg, gb], [br, bg, bb]] = matrix;
  const [table, result, { channels }, { hdr }] = [levels(), Buffer.allocUnsafe(data.length), raw, curve];
  const levelOf = (light: number): number => (light <= 0 ? 0 : (table[(light * LIGHT_STEPS + 0.5) >>> 0] ?? 255));
  const convert = (start: number, end: number): void => {
    for (let at = start; at < end; at += channels) {
      const red = lights[data[at] ?? 0] ?? 0;
      const green = lights[data[at + 1] ?? 0] ?? 0;
      const blue = lights[data[at + 2] ?? 0] ?? 0;
      const gain = hdr ? toneGain(red, green, blue, hdr === 'hlg') : 1;
      result[at] = levelOf(gain * (rr * red + rg * green + rb * blue));
      result[at + 1] = levelOf(gain * (gr * red + gg * green + gb * blue));
      result[at + 2] = levelOf(gain * (br * red + bg * green + bb * blue));
      if (channels === 4) result[at + 3] = ((data[at + 3] ?? 0) * 255) / top + 0.5;
    }
  };
  for (let start = 0; start < data.length; start += SLICE) {
    if (start > 0) await nextTurn();
    convert(start, Math.min(start + SLICE, data.length));
  }
  return openImage(result, { raw });
}

/** A file that sharp reads, upright and in sRGB. Without a tag, nothing is decoded yet. */
export async function openTagged(bytes: Buffer, tag: ColorTag | undefined): Promise<Sharp> {
  const image = await openImage(bytes, { autoOrient: true, ignoreIcc: tag !== undefined });
  if (!tag) return image;
  const isDeep = (await image.metadata()).depth === 'ushort';
  const samples = isDeep ? image.toColourspace('rgb16').raw({ depth: 'ushort' }) : image.raw();
  const { data, info } = await samples.toBuffer({ resolveWithObject: true });
  const { width, height, channels } = info;
  const view = isDeep ? new Uint16Array(data.buffer, data.byteOffset, data.length / 2) : data;
  return toSrgb({ data: view, width, height, channels }, tag);
}

/** sharp applies a profile only if a file holds it, so the pixels go through one. */
export async function withProfile(image: Sharp, profile: Buffer): Promise<Sharp> {
  const png = await image.png({ compressionLevel: 0 }).toBuffer();
  return openImage(withChunk(png, makeChunk('iCCP', Buffer.from('icc\0\0'), deflateSync(profile))));
}
