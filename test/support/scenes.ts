// Pictures with enough in them for an encoder to have a choice.
import sharp from 'sharp';
import { scoreNow } from '../../packages/core/src/quality/metric/score.ts';
import { paint } from './pictures.ts';

/** From 0 to 1, and the same on every run. */
const noise = (x, y) => Math.abs(Math.sin(x * 12.9898 + y * 78.233) * 43758.5453) % 1;

/** Soft shapes, finer ripples and grain. `shift` moves them to the left. */
export const photo = (width, height, { shift = 0, alphaAt = () => 255 } = {}) =>
  paint(width, height, (column, y) => {
    const x = column + shift;
    const light = 128 + 55 * Math.sin(x / 19 + Math.sin(y / 13) * 2) + 18 * Math.sin((x * y) / 420) + 14 * noise(x, y);
    const tint = 30 * Math.sin((x + y) / 41);
    return [light + tint, light - 10, light - tint - 20, alphaAt(column, y)].map(Math.round);
  });

const INKS = [
  [200, 30, 30, 255],
  [20, 60, 190, 255],
  [20, 20, 20, 255],
];

/** Lines of small coloured marks on white, as in a screenshot of text. */
export const screenshot = (width, height) =>
  paint(width, height, (x, y) => {
    const isInk = y % 16 >= 6 && y % 16 < 14 && x % 40 < 32 && noise(x >> 1, y >> 1) > 0.6;
    return isInk ? INKS[(y >> 4) % 3] : [255, 255, 255, 255];
  });

export async function animation(frames, delay) {
  const files = await Promise.all(frames.map((frame) => frame.png().toBuffer()));
  return sharp(files, { join: { animated: true } }).webp({ lossless: true, delay, loop: 3 });
}

export async function pixelsOf(file, options = {}) {
  const { data, info } = await sharp(file, options).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return { data, width: info.width, height: info.height, channels: 4 };
}

/** The score of one file against another. */
export const scoreBetween = async (original, result, options) =>
  scoreNow({ original: await pixelsOf(original, options), result: await pixelsOf(result, options) });
