import { place } from '../../layout/geometry.ts';
import { findAttention } from '../attention.ts';
import { type Step, settle } from '../canvas.ts';

/** Scaled pictures up to this many times their window are held in memory whole. */
const MAX_OVERHANG = 4;

export const resize: Step = async (image, { drawing: { picture }, inputs }) => {
  if (!inputs.source) return image;
  const { scaled, attention } = picture;
  const resized = image.resize({ ...scaled, fit: 'fill' });
  if (!picture.window) return settle(resized);
  const window = attention
    ? place(picture.window, scaled, await findAttention(inputs.source, attention))
    : picture.window;
  // Cutting in the same pass stops sharp from decoding a sideways JPEG at reduced size, which is far faster.
  const isModest = scaled.width * scaled.height <= MAX_OVERHANG * window.width * window.height;
  return settle((isModest ? await settle(resized) : resized).extract(window));
};
