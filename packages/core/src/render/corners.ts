import type { Rect } from '../image/geometry.ts';

export interface RoundedRect extends Rect {
  radius: number;
}

/** How much of a pixel lies inside, from 0 to 1. */
export function coverageAt({ left, top, width, height, radius }: RoundedRect, x: number, y: number): number {
  const inX = Math.min(x - left, left + width - 1 - x) + 0.5;
  const inY = Math.min(y - top, top + height - 1 - y) + 0.5;
  if (inX < 0 || inY < 0) return 0;
  if (inX >= radius || inY >= radius) return 1;
  return Math.max(0, Math.min(1, radius + 0.5 - Math.hypot(radius - inX, radius - inY)));
}

/** Visits the pixels of the rectangle that its round corners cut, wholly or in part. */
export function forCorners(shape: RoundedRect, visit: (x: number, y: number, coverage: number) => void): void {
  const reach = Math.ceil(shape.radius);
  const nearEnds = (start: number, length: number): number[] =>
    Array.from({ length }, (_, at) => at).flatMap((at) => (at < reach || at >= length - reach ? start + at : []));
  const columns = nearEnds(shape.left, shape.width);
  for (const y of nearEnds(shape.top, shape.height)) {
    for (const x of columns) {
      const coverage = coverageAt(shape, x, y);
      if (coverage < 1) visit(x, y, coverage);
    }
  }
}
