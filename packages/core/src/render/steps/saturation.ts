import type { Matrix3x3 } from 'sharp';
import { type Step, settle } from '../canvas.ts';

/** Moves each channel towards or away from the grey that `ColorMode=grayscale` gives. */
export function saturating(factor: number): Matrix3x3 {
  const rest = 1 - factor;
  const [r, g, b] = [0.299 * rest, 0.587 * rest, 0.114 * rest];
  return [
    [r + factor, g, b],
    [r, g + factor, b],
    [r, g, b + factor],
  ];
}

export const saturation: Step = (image, { drawing: { filters } }) =>
  filters.saturation === undefined ? image : settle(image.recomb(saturating(filters.saturation)));
