import { cutTo, type Rect, type Size } from '../../image/geometry.ts';
import { IDENTITY, type Matrix, multiply, stretchOf } from '../../image/matrix.ts';
import type { Lettering, Shape } from '../lettering.ts';
import { boundsOf } from './fill.ts';
import { type Polygons, polygonsOf } from './flatten.ts';

/** A path in pixels, where `matrix` leads from its units. */
export function polygonsThrough(path: string, matrix: Matrix): Polygons {
  const scale = stretchOf(matrix);
  if (scale === 0) return [];
  const [xx, yx, xy, yy, dx, dy] = multiply(matrix, [1 / scale, 0, 0, -1 / scale, 0, 0]);
  return polygonsOf(path, scale).map((polygon) =>
    polygon.map((value, at) =>
      at % 2 === 0 ? xx * value + xy * (polygon[at + 1] ?? 0) + dx : yx * (polygon[at - 1] ?? 0) + yy * value + dy,
    ),
  );
}

/** From the units of a shape to pixels from its origin. */
export const matrixOf = ({ turn = IDENTITY }: Lettering, { scale }: Shape): Matrix =>
  multiply(turn, [scale, 0, 0, -scale, 0, 0]);

/** In pixels from the shape's origin. */
export function polygonsOfShape(lettering: Lettering, shape: Shape): Polygons {
  const path = lettering.outlines[shape.outline] ?? '';
  return lettering.turn ? polygonsThrough(path, matrixOf(lettering, shape)) : polygonsOf(path, shape.scale);
}

export const areaOfShape = (lettering: Lettering, shape: Shape): Rect =>
  boundsOf(polygonsOfShape(lettering, shape), shape.x, shape.y);

/** The part of the canvas that these shapes reach, if any. */
export function areaOf(lettering: Lettering, canvas: Size, shapes = lettering.shapes): Rect | undefined {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const shape of shapes) {
    const area = areaOfShape(lettering, shape);
    [left, top] = [Math.min(left, area.left), Math.min(top, area.top)];
    [right, bottom] = [Math.max(right, area.left + area.width), Math.max(bottom, area.top + area.height)];
  }
  return cutTo({ left, top, width: right - left, height: bottom - top }, canvas);
}
