import type { Color } from '../image/color.ts';
import type { Pixels } from '../image/sharp.ts';

export function colorAt({ data, channels }: Pixels, pixel: number): Color {
  const at = pixel * channels;
  return {
    r: data[at] ?? 0,
    g: data[at + 1] ?? 0,
    b: data[at + 2] ?? 0,
    a: channels === 4 ? (data[at + 3] ?? 0) : 255,
  };
}

/** Keeps `share` of a pixel, and takes the rest from `other`, alpha too. */
export function mix(pixels: Pixels, pixel: number, other: Color, share: number): void {
  const { data, channels } = pixels;
  const own = colorAt(pixels, pixel);
  const [kept, taken] = [own.a * share, other.a * (1 - share)];
  const alpha = kept + taken;
  const at = pixel * channels;
  if (channels === 4) data[at + 3] = Math.round(alpha);
  if (alpha === 0) return;
  data[at] = Math.round((own.r * kept + other.r * taken) / alpha);
  data[at + 1] = Math.round((own.g * kept + other.g * taken) / alpha);
  data[at + 2] = Math.round((own.b * kept + other.b * taken) / alpha);
}
