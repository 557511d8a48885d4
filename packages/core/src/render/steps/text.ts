import type { Sharp } from 'sharp';
import { CLEAR } from '../../image/color.ts';
import type { Pixels } from '../../image/sharp.ts';
import type { Drawing } from '../../plan/drawing.ts';
import { fromPixels, type Step, toPixels } from '../canvas.ts';

async function lettered(pixels: Pixels, drawing: Drawing): Promise<Sharp> {
  const { text } = drawing;
  if (text?.shade) (await import('../shade.ts')).paintShade(pixels, text, drawing);
  if (text) await (await import('../../text/raster/paint.ts')).paint(pixels, text);
  return fromPixels(pixels);
}

/** Stands in for the source when there is none, which is why Flip then mirrors the text. */
export function textAlone(drawing: Drawing): Promise<Sharp> {
  const { picture, backdrop, paper = CLEAR } = drawing;
  const { r, g, b, a } = backdrop ?? paper;
  const pixel = Buffer.from(backdrop ? [r, g, b] : [r, g, b, a]);
  const data = Buffer.alloc(picture.box.width * picture.box.height * pixel.length, pixel);
  return lettered({ ...picture.box, data, channels: backdrop ? 3 : 4 }, drawing);
}

export const text: Step = async (image, { drawing, inputs }) =>
  drawing.text && inputs.source ? lettered(await toPixels(image), drawing) : image;
