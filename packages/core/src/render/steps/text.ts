import type { Sharp } from 'sharp';
import type { Drawing } from '../../plan/drawing.ts';
import type { Pixels } from '../../sharp.ts';
import type { Lettering } from '../../text/lettering.ts';
import { fromPixels, type Step, toPixels } from '../canvas.ts';

async function lettered(pixels: Pixels, lettering: Lettering | undefined): Promise<Sharp> {
  if (lettering) (await import('../../text/raster/paint.ts')).paint(pixels, lettering);
  return fromPixels(pixels);
}

/** Stands in for the source when there is none, which is why Flip then mirrors the text. */
export function textAlone({ picture: { box }, text, backdrop }: Drawing): Promise<Sharp> {
  const paper = backdrop ? [backdrop.r, backdrop.g, backdrop.b] : [0, 0, 0, 0];
  const data = Buffer.alloc(box.width * box.height * paper.length, Buffer.from(paper));
  return lettered({ ...box, data, channels: backdrop ? 3 : 4 }, text);
}

export const text: Step = async (image, { drawing, inputs }) =>
  drawing.text && inputs.source ? lettered(await toPixels(image), drawing.text) : image;
