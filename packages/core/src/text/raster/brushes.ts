import type { Color } from '../../image/color.ts';
import type { Pixels } from '../../image/sharp.ts';
import type { Gradient, Tint } from '../artwork.ts';

/** Red, green, blue and alpha from 0 to 1, with the colours multiplied by alpha. */
export type Rgba = readonly [number, number, number, number];

/** The colour at a point of its own space. */
export type Brush = (x: number, y: number) => Rgba;

const NOTHING: Rgba = [0, 0, 0, 0];

export function rgbaOf(tint: Tint, ink: Color): Rgba {
  const { r, g, b } = tint.isInk ? ink : tint;
  const alpha = (tint.a / 255) * (tint.isInk ? ink.a / 255 : 1);
  return [(r / 255) * alpha, (g / 255) * alpha, (b / 255) * alpha, alpha];
}

function mix(a: Rgba, b: Rgba, share: number): Rgba {
  const at = (channel: 0 | 1 | 2 | 3): number => a[channel] + (b[channel] - a[channel]) * share;
  return [at(0), at(1), at(2), at(3)];
}

/** How far along its colour line a point lies. NaN where the gradient paints nothing. */
type Position = (x: number, y: number) => number;

/** The colours run from the first point to the second, and stay the same in the direction of the third. */
function linear([x0 = 0, y0 = 0, x1 = 0, y1 = 0, x2 = 0, y2 = 0]: readonly number[]): Position {
  const across: Position = (x, y) => (x - x0) * (y2 - y0) - (y - y0) * (x2 - x0);
  return (x, y) => across(x, y) / across(x1, y1);
}

/** The furthest circle between and beyond the two that passes through the point. */
function radial([x0 = 0, y0 = 0, r0 = 0, x1 = 0, y1 = 0, r1 = 0]: readonly number[]): Position {
  const [dx, dy, dr] = [x1 - x0, y1 - y0, r1 - r0];
  const a = dx * dx + dy * dy - dr * dr;
  return (x, y) => {
    const b = (x - x0) * dx + (y - y0) * dy + r0 * dr;
    const c = (x - x0) ** 2 + (y - y0) ** 2 - r0 * r0;
    const spread = Math.sqrt(b * b - a * c) / Math.abs(a);
    const roots = a === 0 ? [c / (2 * b)] : [b / a + spread, b / a - spread];
    return roots.find((root) => r0 + root * dr >= 0) ?? Number.NaN;
  };
}

function sweep([x0 = 0, y0 = 0, start = 0, end = 0]: readonly number[]): Position {
  return (x, y) => (((Math.atan2(y - y0, x - x0) + 2 * Math.PI) % (2 * Math.PI)) - start) / (end - start);
}

export function gradientBrush({ kind, geometry, stops, extend }: Gradient, ink: Color): Brush {
  const positionOf = { linear, radial, sweep }[kind](geometry);
  const line = stops.map(({ offset, tint }) => ({ offset, rgba: rgbaOf(tint, ink) }));
  const [first, last] = [line[0], line.at(-1)];
  if (!first || !last) return () => NOTHING;
  const length = last.offset - first.offset;
  const extended = (position: number): number => {
    if (extend === 'pad' || length === 0) return position;
    const laps = (position - first.offset) / length;
    const share = extend === 'repeat' ? laps - Math.floor(laps) : Math.abs(laps - 2 * Math.round(laps / 2));
    return first.offset + share * length;
  };
  return (x, y) => {
    const position = extended(positionOf(x, y));
    if (Number.isNaN(position)) return NOTHING;
    const next = line.findIndex(({ offset }) => offset > position);
    const [from, to] = [line[next - 1], line[next]];
    if (!from || !to) return (to ?? last).rgba;
    return mix(from.rgba, to.rgba, (position - from.offset) / (to.offset - from.offset));
  };
}

/** For a picture with alpha that is near the size that it is drawn at. It fills the square from 0 to 1. */
export function bitmapBrush({ data, width, height }: Pixels): Brush {
  const at = (column: number, row: number): Rgba => {
    if (column < 0 || row < 0 || column >= width || row >= height) return NOTHING;
    const [r = 0, g = 0, b = 0, a = 0] = data.subarray((row * width + column) * 4, (row * width + column + 1) * 4);
    return [(r * a) / 65_025, (g * a) / 65_025, (b * a) / 65_025, a / 255];
  };
  return (x, y) => {
    const [across, down] = [x * width - 0.5, y * height - 0.5];
    const [column, row] = [Math.floor(across), Math.floor(down)];
    const inRow = (each: number): Rgba => mix(at(column, each), at(column + 1, each), across - column);
    return mix(inRow(row), inRow(row + 1), down - row);
  };
}
