// The way into this folder for rendering. It needs no font, and no library.
import type { Color } from '../../color.ts';
import type { Size } from '../../geometry.ts';
import type { Pixels } from '../../sharp.ts';
import type { Lettering, Shape } from '../lettering.ts';
import { type Cover, fill } from './fill.ts';
import { polygonsOf } from './flatten.ts';

const hardened = (coverage: number): number => (coverage < 128 ? 0 : 255);

function fillShape({ outlines }: Lettering, { outline, scale, x, y }: Shape, canvas: Size, cover: Cover): void {
  fill(polygonsOf(outlines[outline] ?? '', scale), x, y, canvas, cover);
}

/** How much of each pixel has FontColor. Shapes add up, so joined letters show no seam, and overlaps no darker spot. */
export function coverageOf(lettering: Lettering, canvas: Size): Uint8ClampedArray {
  const mask = new Uint8ClampedArray(canvas.width * canvas.height);
  const cover: Cover = (pixel, coverage) => {
    mask[pixel] = (mask[pixel] ?? 0) + coverage;
  };
  for (const shape of lettering.shapes) if (!shape.color) fillShape(lettering, shape, canvas, cover);
  return lettering.antiAlias ? mask : mask.map(hardened);
}

/** Lays a colour over one pixel, with straight alpha. */
export function blend({ data, channels }: Pixels, pixel: number, { r, g, b, a }: Color, coverage: number): void {
  const at = pixel * channels;
  const over = (a * coverage) / 255;
  const under = (channels === 4 ? (data[at + 3] ?? 0) : 255) * (1 - over / 255);
  const alpha = over + under;
  if (alpha === 0) return;
  data[at] = Math.round((r * over + (data[at] ?? 0) * under) / alpha);
  data[at + 1] = Math.round((g * over + (data[at + 1] ?? 0) * under) / alpha);
  data[at + 2] = Math.round((b * over + (data[at + 2] ?? 0) * under) / alpha);
  if (channels === 4) data[at + 3] = Math.round(alpha);
}

/** Draws on the pixels themselves. */
export function paint(pixels: Pixels, lettering: Lettering): void {
  for (const shape of lettering.shapes) {
    const { color } = shape;
    if (!color) continue;
    fillShape(lettering, shape, pixels, (pixel, coverage) =>
      blend(pixels, pixel, color, lettering.antiAlias ? coverage : hardened(coverage)),
    );
  }
  const mask = coverageOf(lettering, pixels);
  for (let pixel = 0; pixel < mask.length; pixel++) {
    const coverage = mask[pixel];
    if (coverage) blend(pixels, pixel, lettering.color, coverage);
  }
}
