import { fromPixels, type Step, toPixels } from '../canvas.ts';
import { colorAt, mix } from '../mix.ts';

/** Puts a layer's BgColor behind its picture. Without a picture, the work has started from that colour. */
export const paper: Step = async (image, { drawing: { paper }, inputs }) => {
  if (!paper || !inputs.source) return image;
  const pixels = await toPixels(image.ensureAlpha());
  for (let pixel = 0; pixel < pixels.width * pixels.height; pixel++) {
    const { a } = colorAt(pixels, pixel);
    if (a === 255) continue;
    pixels.data[pixel * 4 + 3] = 255;
    mix(pixels, pixel, paper, a / 255);
  }
  return fromPixels(pixels);
};
