// The longest side that each format can hold, whatever the limits allow.
import { ImageGenError } from '../errors/errors.ts';
import { grouped, type Limits } from '../errors/limits.ts';
import type { OutputFormat } from '../image/formats.ts';
import type { Size } from '../image/geometry.ts';
import type { Params } from '../params/table.ts';

/** AVIF can have one pixel more. */
export const LONGEST_WEBP_SIDE = 16_383;

const caps: Partial<Record<OutputFormat, { name: string; side: number }>> = {
  webp: { name: 'WebP', side: LONGEST_WEBP_SIDE },
  avif: { name: 'AVIF', side: LONGEST_WEBP_SIDE + 1 },
  jpeg: { name: 'JPEG', side: 65_500 },
  gif: { name: 'GIF', side: 65_535 },
};

const capOf = (format: OutputFormat | undefined): number => (format && caps[format]?.side) ?? Infinity;
const longerSideOf = ({ width, height }: Size): number => Math.max(width, height);

export const canHold = (format: OutputFormat, size: Size): boolean => longerSideOf(size) <= capOf(format);

/** Whether a candidate suits all the formats asked for, but for those that are left out as `src` is too long for them. */
export function isWithinCaps(size: Size, { format, formats }: Params, limits: Limits, src?: Size): boolean {
  const kept = (formats ?? [format]).filter((each) => !src || longerSideOf(src) <= capOf(each));
  const cap = Math.min(...kept.map(capOf));
  // Giving way to AVIF's cap must not end one pixel over the usual limit.
  return longerSideOf(size) <= (cap === limits.resultSide + 1 ? limits.resultSide : cap);
}

export function enforceCap(format: OutputFormat, size: Size, limits: Limits): void {
  const [cap, side] = [caps[format], longerSideOf(size)];
  if (!cap || side <= cap.side) return;
  const alsoRaise = side > limits.resultSide ? ' and raise `limits.resultSide`' : '';
  throw new ImageGenError(
    'limit-exceeded',
    `The result's longer side in pixels is ${grouped(side)}, but ${cap.name} ends at ${grouped(cap.side)}.`,
    { hint: `Ask for a smaller size, or use PNG${alsoRaise}.` },
  );
}
