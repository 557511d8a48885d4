import type { Point, Size } from '../../image/geometry.ts';
import { allAround, fromPixels, type Step, settle, sharpColor, toPixels } from '../canvas.ts';

/** Makes sharp's canvas larger than the planned one, and gives the edges something to blend with. */
const MARGIN = 2;

type Matrix = [number, number, number, number];

function clockwise(degrees: number): Matrix {
  const cos = Math.cos((degrees * Math.PI) / 180);
  const sin = Math.sin((degrees * Math.PI) / 180);
  return [cos, -sin, sin, cos];
}

const apply = ([a, b, c, d]: Matrix, { left, top }: Point): Point => ({
  left: a * left + b * top,
  top: c * left + d * top,
});

/** Where libvips starts the canvas of a turned image: at its bounding box, rounded. */
function originOf([a, b, c, d]: Matrix, { width, height }: Size): Point {
  const least = (across: number, down: number): number => Math.round(Math.min(0, across) + Math.min(0, down));
  return { left: least(a * width, b * height), top: least(c * width, d * height) };
}

/** In the coordinates of libvips, where a pixel's centre is a whole number. */
const centerOf = ({ width, height }: Size, margin = 0): Point => ({
  left: margin + (width - 1) / 2,
  top: margin + (height - 1) / 2,
});

/** sharp's own `rotate` lands up to two pixels off centre at other than right angles, which would cut off corners. */
export const rotate: Step = async (image, { drawing: { frame, fill } }) => {
  const { angle, bordered, turned } = frame;
  if (angle === 0) return image;
  if (angle % 90 === 0 || !fill) return settle(image.rotate(angle));

  // Even sides keep the origin from a tie at 30°, which libvips might round the other way.
  const evening = { right: MARGIN + (bordered.width % 2), bottom: MARGIN + (bordered.height % 2) };
  const framed = await toPixels(image.extend({ ...allAround(MARGIN, fill), ...evening }));
  const matrix = clockwise(angle);
  const origin = originOf(matrix, framed);
  const landed = apply(matrix, centerOf(bordered, MARGIN));
  const wanted = centerOf(turned);
  const moved = (await fromPixels(framed)).affine(matrix, {
    odx: origin.left + wanted.left - landed.left,
    ody: origin.top + wanted.top - landed.top,
    background: sharpColor(fill),
    interpolator: 'bilinear',
  });
  return settle((await settle(moved)).extract({ left: 0, top: 0, ...turned }));
};
