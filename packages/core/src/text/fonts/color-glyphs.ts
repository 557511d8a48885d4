// Reads COLRv1 and bitmap glyphs into artwork.
import * as hb from 'harfbuzzjs';
import { apply, IDENTITY, type Matrix, multiply } from '../../image/matrix.ts';
import { once } from '../../memo/once.ts';
import type { Artwork, Gradient, Paint, Tint } from '../artwork.ts';
import { bitmapOf } from './bitmaps.ts';
import { type Bounds, boxOutline, type Outline, outlineOf } from './outline.ts';

export interface ColorGlyph extends Outline {
  artwork: Artwork;
  /** The area of all that is painted, overlaps included. */
  paintedArea: number;
}

const EVERYWHERE: Bounds = { left: -Infinity, right: Infinity, bottom: -Infinity, top: Infinity };

const areaOf = ({ left, right, top, bottom }: Bounds): number => Math.max(0, right - left) * Math.max(0, top - bottom);

const joined = (a: Bounds, b: Bounds): Bounds => ({
  left: Math.min(a.left, b.left),
  right: Math.max(a.right, b.right),
  bottom: Math.min(a.bottom, b.bottom),
  top: Math.max(a.top, b.top),
});

function clipped(outer: Bounds, inner: Bounds, matrix: Matrix): Bounds {
  const corners = [inner.left, inner.right].flatMap((x) => [inner.bottom, inner.top].map((y) => apply(matrix, x, y)));
  const [xs, ys] = [corners.map(([x]) => x), corners.map(([, y]) => y)];
  return {
    left: Math.max(outer.left, Math.min(...xs)),
    right: Math.min(outer.right, Math.max(...xs)),
    bottom: Math.max(outer.bottom, Math.min(...ys)),
    top: Math.min(outer.top, Math.max(...ys)),
  };
}

/** Builds a tree from HarfBuzz's pushes and pops. */
class Recording {
  readonly artwork: Artwork = [];
  readonly painted: Bounds[] = [];
  readonly matrices: Matrix[] = [];
  readonly #open: { paints: Paint[]; bounds: Bounds }[] = [];

  get matrix(): Matrix {
    return this.matrices.at(-1) ?? IDENTITY;
  }

  get #current(): { paints: Paint[]; bounds: Bounds } {
    return this.#open.at(-1) ?? { paints: this.artwork, bounds: EVERYWHERE };
  }

  fill(paint: Paint): void {
    const { paints, bounds } = this.#current;
    paints.push(paint);
    if (Number.isFinite(areaOf(bounds)) && areaOf(bounds) > 0) this.painted.push(bounds);
  }

  openClip({ path, bounds }: Outline = boxOutline({ left: 0, right: 0, bottom: 0, top: 0 })): void {
    const paints: Paint[] = [];
    this.#current.paints.push({ kind: 'clip', path, matrix: this.matrix, paints });
    this.#open.push({ paints, bounds: clipped(this.#current.bounds, bounds, this.matrix) });
  }

  openGroup(): void {
    this.#open.push({ paints: [], bounds: this.#current.bounds });
  }

  /** A group's mode is told only at its end. */
  close(mode?: number): void {
    const paints = this.#open.pop()?.paints ?? [];
    if (mode !== undefined) this.#current.paints.push({ kind: 'group', mode, paints });
  }
}

const tintOf = ({ red, green, blue, alpha }: hb.Color, isInk: boolean): Tint => ({
  r: red,
  g: green,
  b: blue,
  a: alpha,
  isInk: isInk || undefined,
});

let recording = new Recording();

// HarfBuzz has room for only so many callbacks, so one set serves every font.
const recorder = once(() => {
  const gradient = (kind: Gradient['kind'], { colorStops, extend }: hb.ColorLine, values: unknown[]): void =>
    recording.fill({
      kind,
      geometry: values.filter((value) => typeof value === 'number'),
      stops: colorStops
        .map(({ offset, color, isForeground }) => ({ offset, tint: tintOf(color, isForeground) }))
        .sort((a, b) => a.offset - b.offset),
      extend: (['pad', 'repeat', 'reflect'] as const)[extend] ?? 'pad',
      matrix: recording.matrix,
    });
  const funcs = new hb.PaintFuncs();
  funcs.setPushTransformFunc((xx, yx, xy, yy, dx, dy) => {
    recording.matrices.push(multiply(recording.matrix, [xx, yx, xy, yy, dx, dy]));
  });
  funcs.setPopTransformFunc(() => void recording.matrices.pop());
  funcs.setPushClipGlyphFunc((glyph, font) => recording.openClip(outlineOf(font.glyphToJson(glyph))));
  funcs.setPushClipRectangleFunc((left, bottom, right, top) =>
    recording.openClip(boxOutline({ left, bottom, right, top })),
  );
  funcs.setPopClipFunc(() => recording.close());
  funcs.setPushGroupFunc(() => recording.openGroup());
  funcs.setPopGroupFunc((mode) => recording.close(mode));
  funcs.setColorFunc((isInk, color) => recording.fill({ kind: 'solid', tint: tintOf(color, isInk) }));
  funcs.setLinearGradientFunc((line, ...values) => gradient('linear', line, values));
  funcs.setRadialGradientFunc((line, ...values) => gradient('radial', line, values));
  funcs.setSweepGradientFunc((line, ...values) => gradient('sweep', line, values));
  return funcs;
});

function readPaints(font: hb.Font, id: number): ColorGlyph | undefined {
  recording = new Recording();
  font.paintGlyph(id, recorder());
  const { artwork, painted } = recording;
  if (painted.length === 0) return undefined;
  const paintedArea = painted.reduce((sum, bounds) => sum + areaOf(bounds), 0);
  return { ...boxOutline(painted.reduce(joined)), artwork, paintedArea };
}

function readBitmap(font: hb.Font, face: hb.Face, id: number): ColorGlyph | undefined {
  const bitmap = bitmapOf(font, face, id);
  if (!bitmap) return undefined;
  const { png, bounds } = bitmap;
  const matrix: Matrix = [bounds.right - bounds.left, 0, 0, bounds.bottom - bounds.top, bounds.left, bounds.top];
  const artwork: Artwork = [{ kind: 'bitmap', png: png.toString('base64'), matrix }];
  return { ...boxOutline(bounds), artwork, paintedArea: areaOf(bounds) };
}

/** Its outline is the box round it. Undefined for a glyph that is neither kind. */
export function colorGlyphOf(font: hb.Font, face: hb.Face, id: number): ColorGlyph | undefined {
  if (face.glyphHasColorPaint(id)) return readPaints(font, id);
  return face.hasColorPng() ? readBitmap(font, face, id) : undefined;
}
