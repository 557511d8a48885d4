/** x' = xx·x + xy·y + dx, and y' = yx·x + yy·y + dy. */
export type Matrix = readonly [xx: number, yx: number, xy: number, yy: number, dx: number, dy: number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

export function apply([xx, yx, xy, yy, dx, dy]: Matrix, x: number, y: number): [x: number, y: number] {
  return [xx * x + xy * y + dx, yx * x + yy * y + dy];
}

/** `inner` applies first. */
export function multiply(outer: Matrix, inner: Matrix): Matrix {
  const [xx, yx, xy, yy] = outer;
  const linear: Matrix = [xx, yx, xy, yy, 0, 0];
  return [
    ...apply(linear, inner[0], inner[1]),
    ...apply(linear, inner[2], inner[3]),
    ...apply(outer, inner[4], inner[5]),
  ];
}

/** Undefined for one that flattens the plane. */
export function invert([xx, yx, xy, yy, dx, dy]: Matrix): Matrix | undefined {
  const area = xx * yy - xy * yx;
  if (area === 0) return undefined;
  return [yy / area, -yx / area, -xy / area, xx / area, (xy * dy - yy * dx) / area, (yx * dx - xx * dy) / area];
}

/** The most that it lengthens either axis by. */
export const stretchOf = ([xx, yx, xy, yy]: Matrix): number => Math.max(Math.hypot(xx, yx), Math.hypot(xy, yy));
