import { fromPixels, type Step, toPixels } from '../canvas.ts';

/** A GIF would cut soft edges off at half their opacity. Blended against the page's colour, they stay smooth. */
export const matte: Step = async (image, { drawing }) => {
  if (!drawing.matte) return image;
  const behind = [drawing.matte.r, drawing.matte.g, drawing.matte.b];
  const pixels = await toPixels(image.ensureAlpha());
  const { data } = pixels;
  for (let at = 0; at < data.length; at += 4) {
    const opacity = (data[at + 3] ?? 0) / 255;
    if (opacity === 0 || opacity === 1) continue;
    data.set(
      behind.map((value, channel) => Math.round((data[at + channel] ?? 0) * opacity + value * (1 - opacity))),
      at,
    );
    data[at + 3] = 255;
  }
  return fromPixels(pixels);
};
