/** 8-bit sRGB, with or without straight alpha. */
export interface Raster {
  data: Uint8Array;
  width: number;
  height: number;
  channels: number;
}

export function isOpaque({ data, channels }: Raster): boolean {
  if (channels === 4) for (let at = 3; at < data.length; at += 4) if (data[at] !== 255) return false;
  return true;
}

/** A blend with the page falls between two levels, so the table has this many steps to each. */
const FINENESS = 16;
const LINEAR = Float64Array.from({ length: 255 * FINENESS + 1 }, (_, index) => {
  const value = index / (255 * FINENESS);
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
});

/** One row in linear light, as it shows on a page whose grey is `page`, from 0 to 1. */
export function readRow({ data, width, channels }: Raster, y: number, page: number, into: Float64Array): void {
  const start = y * width * channels;
  if (channels === 3) {
    for (let at = 0; at < into.length; at++) into[at] = LINEAR[(data[start + at] as number) * FINENESS] as number;
    return;
  }
  for (let to = 0, from = start; to < into.length; to += 3, from += 4) {
    const opacity = (data[from + 3] as number) / 255;
    const behind = (1 - opacity) * page * 255;
    for (let channel = 0; channel < 3; channel++) {
      into[to + channel] = LINEAR[
        (((data[from + channel] as number) * opacity + behind) * FINENESS + 0.5) | 0
      ] as number;
    }
  }
}

const BIAS = 0.0037930732552754493;
const ROOT_STEPS = 8192;
const ROOTS = Float64Array.from(
  { length: ROOT_STEPS + 2 },
  (_, step) => Math.cbrt(step / ROOT_STEPS + BIAS) - Math.cbrt(BIAS),
);

/** How strongly a cone answers to this much light. `Math.cbrt` would take longer than all the rest. */
function response(light: number): number {
  const place = light * ROOT_STEPS;
  const step = place | 0;
  const below = ROOTS[step] as number;
  return below + ((ROOTS[step + 1] as number) - below) * (place - step);
}

/** From linear light to JPEG XL's XYB, moved to lie between 0 and 1. Only the channels that are given are worked out. */
export function toXyb(row: Float64Array, x?: Float64Array, y?: Float64Array, b?: Float64Array): void {
  for (let at = 0, to = 0; at < row.length; at += 3, to++) {
    const red = row[at] as number;
    const green = row[at + 1] as number;
    const blue = row[at + 2] as number;
    const long = response(0.3 * red + 0.622 * green + 0.078 * blue);
    const medium = response(0.23 * red + 0.692 * green + 0.078 * blue);
    const lightness = (long + medium) / 2;
    if (x) x[to] = 7 * (long - medium) + 0.42;
    if (y) y[to] = lightness + 0.01;
    if (b) b[to] = response(0.24342269 * red + 0.20476744 * green + 0.55180987 * blue) - lightness + 0.55;
  }
}

/** Half the width of two rows. A last odd pixel counts twice. */
export function halve(upper: Float64Array, lower: Float64Array, into: Float64Array): void {
  for (let to = 0, left = 0; to < into.length; to += 3, left += 6) {
    const right = Math.min(left + 3, upper.length - 3);
    for (let channel = 0; channel < 3; channel++) {
      const above = (upper[left + channel] as number) + (upper[right + channel] as number);
      into[to + channel] = (above + (lower[left + channel] as number) + (lower[right + channel] as number)) / 4;
    }
  }
}
