import type { ExtendOptions, Sharp } from 'sharp';
import type { Color } from '../image/color.ts';
import { freeBuffer } from '../image/free-buffer.ts';
import { openImage, type Pixels } from '../image/sharp.ts';
import type { Job } from '../plan/drawing.ts';

/** One piece of the work. It returns the image untouched when the drawing does not ask for it. */
export type Step = (image: Sharp, job: Job) => Sharp | Promise<Sharp>;

export async function toPixels(image: Sharp): Promise<Pixels> {
  const { data, info } = await image.raw().toBuffer({ resolveWithObject: true });
  return { data, width: info.width, height: info.height, channels: info.channels };
}

export function fromPixels({ data, ...raw }: Pixels): Promise<Sharp> {
  return openImage(data, { raw });
}

const ownPixels = new WeakMap<Sharp, Buffer>();

/** Carries out what has been asked so far. sharp applies its operations in an order of its own, not in ours. */
export async function settle(image: Sharp): Promise<Sharp> {
  return adopt(await toPixels(image));
}

/** For pixels that nothing else uses, so that `discard` may free them. */
export async function adopt(pixels: Pixels): Promise<Sharp> {
  const settled = await fromPixels(pixels);
  ownPixels.set(settled, pixels.data);
  return settled;
}

/** For an image that has been drawn from for the last time. */
export function discard(image: Sharp): void {
  const data = ownPixels.get(image);
  if (data) freeBuffer(data);
}

export function sharpColor({ r, g, b, a }: Color): { r: number; g: number; b: number; alpha: number } {
  return { r, g, b, alpha: a / 255 };
}

export function allAround(margin: number, color: Color): ExtendOptions {
  return { left: margin, top: margin, right: margin, bottom: margin, background: sharpColor(color) };
}
