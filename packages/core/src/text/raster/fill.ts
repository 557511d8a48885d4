// Fills outlines by exact area, as font engines do. sharp could fill them as SVG, but it takes longer to open one than
// all the rest of a heading takes, and its edges change with the version of its SVG library.
import { cutTo, type Rect, type Size } from '../../image/geometry.ts';
import type { Polygons } from './flatten.ts';

/** Is told how much of a pixel is covered, from 1 to 255. `pixel` counts along the rows of the canvas. */
export type Cover = (pixel: number, coverage: number) => void;

/** A huge glyph is filled a band of rows at a time, to bound the memory. */
const MAX_BAND_CELLS = 1 << 16;

// Allocating for each glyph would take as long as filling it.
let scratch = new Float32Array(0);

export function boundsOf(polygons: Polygons, x: number, y: number): Rect {
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const polygon of polygons) {
    for (let at = 0; at < polygon.length; at += 2) {
      left = Math.min(left, Math.floor(x + (polygon[at] ?? 0)));
      right = Math.max(right, Math.ceil(x + (polygon[at] ?? 0)));
      top = Math.min(top, Math.floor(y + (polygon[at + 1] ?? 0)));
      bottom = Math.max(bottom, Math.ceil(y + (polygon[at + 1] ?? 0)));
    }
  }
  return { left, top, width: right - left, height: bottom - top };
}

/** Each cell holds the change in coverage from the cell on its left. A row has two to spare at its end. */
class Band {
  readonly cells: Float32Array;
  readonly stride: number;
  readonly #size: Size;

  constructor(size: Size) {
    this.#size = size;
    this.stride = size.width + 2;
    const count = this.stride * size.height;
    if (scratch.length < count) scratch = new Float32Array(count);
    this.cells = scratch.fill(0, 0, count);
  }

  addEdge(x0: number, y0: number, x1: number, y1: number): void {
    const top = Math.max(0, Math.min(y0, y1));
    const bottom = Math.min(this.#size.height, Math.max(y0, y1));
    if (top >= bottom) return;
    const slope = (x1 - x0) / (y1 - y0);
    for (let row = Math.floor(top); row < bottom; row++) {
      const from = Math.max(top, row);
      const to = Math.min(bottom, row + 1);
      const enters = this.#clamp(x0 + (from - y0) * slope);
      const leaves = this.#clamp(x0 + (to - y0) * slope);
      this.#addCrossing(row, Math.min(enters, leaves), Math.max(enters, leaves), y1 > y0 ? to - from : from - to);
    }
  }

  #clamp(x: number): number {
    return Math.min(this.#size.width, Math.max(0, x));
  }

  /** Shares the height of an edge within one row among the cells that it passes through. */
  #addCrossing(row: number, left: number, right: number, height: number): void {
    const { cells } = this;
    let column = Math.floor(left);
    do {
      const from = Math.max(left, column);
      const to = Math.min(right, column + 1);
      const share = right > left ? (height * (to - from)) / (right - left) : height;
      const uncovered = (from + to) / 2 - column;
      const at = row * this.stride + column;
      cells[at] = (cells[at] ?? 0) + share * (1 - uncovered);
      cells[at + 1] = (cells[at + 1] ?? 0) + share * uncovered;
    } while (++column < right);
  }
}

function fillBand(polygons: Polygons, x: number, y: number, area: Rect, canvas: Size, cover: Cover): void {
  const band = new Band(area);
  const [dx, dy] = [x - area.left, y - area.top];
  for (const polygon of polygons) {
    for (let at = 0, before = polygon.length - 2; at < polygon.length; before = at, at += 2) {
      const x0 = polygon[before] ?? 0;
      const y0 = polygon[before + 1] ?? 0;
      band.addEdge(x0 + dx, y0 + dy, (polygon[at] ?? 0) + dx, (polygon[at + 1] ?? 0) + dy);
    }
  }
  const { cells, stride } = band;
  for (let row = 0; row < area.height; row++) {
    const firstPixel = (area.top + row) * canvas.width + area.left;
    let winding = 0;
    for (let column = 0; column < area.width; column++) {
      winding += cells[row * stride + column] ?? 0;
      const coverage = (Math.min(1, Math.abs(winding)) * 255 + 0.5) | 0;
      if (coverage > 0) cover(firstPixel + column, coverage);
    }
  }
}

/** Fills polygons whose origin lies at x and y, by the non-zero rule. */
export function fill(polygons: Polygons, x: number, y: number, canvas: Size, cover: Cover): void {
  const area = cutTo(boundsOf(polygons, x, y), canvas);
  if (!area) return;
  const bandHeight = Math.ceil(MAX_BAND_CELLS / area.width);
  for (let done = 0; done < area.height; done += bandHeight) {
    const band = { ...area, top: area.top + done, height: Math.min(bandHeight, area.height - done) };
    fillBand(polygons, x, y, band, canvas, cover);
  }
}
