import type { Sharp } from 'sharp';
import { type Anchor, place, type Rect, type Size, sameSize, sizeOf } from '../../image/geometry.ts';
import type { Pixels } from '../../image/sharp.ts';
import { findAttention } from '../attention.ts';
import { adopt, fromPixels, type Step, settle, toPixels } from '../canvas.ts';
import { scale } from '../edges.ts';
import { forAllFrames } from '../for-all-frames.ts';

/** Scaled pictures up to this many times their window are held in memory whole. */
const MAX_OVERHANG = 4;

/** libvips cannot address a longer side, which a thread of a picture reaches when it has to cover a wide box. */
const MAX_SIDE = 2 ** 24;

const anchorOf = forAllFrames<Anchor>();

async function cutThenScale(image: Sharp, scaled: Size, window: Rect): Promise<Pixels> {
  const pixels = await toPixels(image);
  const factor = pixels.width / scaled.width;
  const [left, top] = [Math.floor(window.left * factor), Math.floor(window.top * factor)];
  const width = Math.min(Math.ceil(window.width * factor), pixels.width - left);
  const height = Math.min(Math.ceil(window.height * factor), pixels.height - top);
  return scale((await fromPixels(pixels)).extract({ left, top, width, height }), sizeOf(window));
}

export const resize: Step = async (image, job) => {
  const [{ picture, stages }, { source }] = [job.drawing, job.inputs];
  if (!source) return image;
  const { scaled, attention } = picture;
  const lastStage = stages?.at(-1);
  if (!picture.window) {
    if (lastStage && sameSize(lastStage, scaled)) return image;
    const isAtSize = !lastStage && sameSize(picture.region ?? source, scaled);
    return isAtSize ? settle(image) : adopt(await scale(image, scaled));
  }

  const window = attention
    ? place(picture.window, scaled, await anchorOf(job, () => findAttention(source, attention)))
    : picture.window;
  if (Math.max(scaled.width, scaled.height) > MAX_SIDE) return adopt(await cutThenScale(image, scaled, window));
  // Cutting in the same pass stops sharp from decoding a sideways JPEG at reduced size, which is far faster.
  const isModest = scaled.width * scaled.height <= MAX_OVERHANG * window.width * window.height;
  return isModest
    ? settle((await adopt(await scale(image, scaled))).extract(window))
    : adopt(await scale(image, scaled, window));
};
