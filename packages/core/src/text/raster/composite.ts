// COLRv1's composite modes, which are those of the W3C's Compositing and Blending.
import type { Rgba } from './brushes.ts';

type Rgb = readonly number[];
type Channel = (top: number, bottom: number) => number;
type Blend = (top: Rgb, bottom: Rgb) => Rgb;

/** Modes 0 to 12: how much of the top and of the bottom is kept, given the alpha of each. */
const shares: readonly ((top: number, bottom: number) => [number, number])[] = [
  () => [0, 0],
  () => [1, 0],
  () => [0, 1],
  (top) => [1, 1 - top],
  (_, bottom) => [1 - bottom, 1],
  (_, bottom) => [bottom, 0],
  (top) => [0, top],
  (_, bottom) => [1 - bottom, 0],
  (top) => [0, 1 - top],
  (top, bottom) => [bottom, 1 - top],
  (top, bottom) => [1 - bottom, top],
  (top, bottom) => [1 - bottom, 1 - top],
  () => [1, 1],
];

const screen: Channel = (top, bottom) => top + bottom - top * bottom;
const hardLight: Channel = (top, bottom) => (top <= 0.5 ? 2 * top * bottom : screen(2 * top - 1, bottom));
const softLight: Channel = (top, bottom) => {
  if (top <= 0.5) return bottom - (1 - 2 * top) * bottom * (1 - bottom);
  const lifted = bottom <= 0.25 ? ((16 * bottom - 12) * bottom + 4) * bottom : Math.sqrt(bottom);
  return bottom + (2 * top - 1) * (lifted - bottom);
};

const byChannel =
  (blend: Channel): Blend =>
  (top, bottom) =>
    top.map((value, at) => blend(value, bottom[at] ?? 0));

const lightOf = ([r = 0, g = 0, b = 0]: Rgb): number => 0.3 * r + 0.59 * g + 0.11 * b;
const spreadOf = (color: Rgb): number => Math.max(...color) - Math.min(...color);

function withLight(color: Rgb, model: Rgb): Rgb {
  const light = lightOf(model);
  const moved = color.map((value) => value + light - lightOf(color));
  const [low, high] = [Math.min(...moved), Math.max(...moved)];
  const squeeze = Math.min(low < 0 ? light / (light - low) : 1, high > 1 ? (1 - light) / (high - light) : 1);
  return moved.map((value) => light + (value - light) * squeeze);
}

const withSpread = (color: Rgb, model: Rgb): Rgb =>
  color.map((value) => ((value - Math.min(...color)) * spreadOf(model)) / (spreadOf(color) || 1));

/** Modes 13 to 27. */
const blends: readonly Blend[] = [
  byChannel(screen),
  byChannel((top, bottom) => hardLight(bottom, top)),
  byChannel(Math.min),
  byChannel(Math.max),
  byChannel((top, bottom) => (bottom === 0 ? 0 : Math.min(1, bottom / Math.max(0, 1 - top)))),
  byChannel((top, bottom) => (bottom >= 1 ? 1 : 1 - Math.min(1, (1 - bottom) / top))),
  byChannel(hardLight),
  byChannel(softLight),
  byChannel((top, bottom) => Math.abs(top - bottom)),
  byChannel((top, bottom) => top + bottom - 2 * top * bottom),
  byChannel((top, bottom) => top * bottom),
  (top, bottom) => withLight(withSpread(top, bottom), bottom),
  (top, bottom) => withLight(withSpread(bottom, top), bottom),
  (top, bottom) => withLight(top, bottom),
  (top, bottom) => withLight(bottom, top),
];

const straight = ([r, g, b, alpha]: Rgba): Rgb => [r / alpha, g / alpha, b / alpha];

export function composite(mode: number, top: Rgba, bottom: Rgba): number[] {
  const blend = blends[mode - shares.length];
  const both = blend ? top[3] * bottom[3] : 0;
  const [ofTop, ofBottom] = shares[mode]?.(top[3], bottom[3]) ?? [1 - bottom[3], 1 - top[3]];
  const mixed = blend && both > 0 ? blend(straight(top), straight(bottom)) : [];
  return top.map((value, at) => Math.min(1, value * ofTop + (bottom[at] ?? 0) * ofBottom + both * (mixed[at] ?? 1)));
}
