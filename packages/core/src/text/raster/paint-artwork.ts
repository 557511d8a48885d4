import type { Color } from '../../image/color.ts';
import { cutTo, type Rect, type Size } from '../../image/geometry.ts';
import { apply, invert, type Matrix, multiply } from '../../image/matrix.ts';
import { openImage, type Pixels } from '../../image/sharp.ts';
import type { Artwork, Paint } from '../artwork.ts';
import { polygonsThrough } from './area.ts';
import { type Brush, bitmapBrush, gradientBrush, type Rgba, rgbaOf } from './brushes.ts';
import { composite } from './composite.ts';
import { boundsOf, fill } from './fill.ts';

/** A huge glyph is painted a band of rows at a time, to bound the memory. */
const MAX_BAND_PIXELS = 1 << 18;
/** Beyond this, a bitmap has no more detail to give. */
const MAX_BITMAP_SIDE = 2048;

/** One band of a glyph, while it is painted. */
interface Sheet extends Size {
  /** From the units of the glyph to the band's pixels. */
  matrix: Matrix;
  ink: Color;
  bitmap: Pixels | undefined;
}

/** Without `coverage`, all of the area. */
interface Clip extends Rect {
  coverage?: Float32Array;
}

function rgbaAt(data: Float32Array, at: number): Rgba {
  return [data[at] ?? 0, data[at + 1] ?? 0, data[at + 2] ?? 0, data[at + 3] ?? 0];
}

function narrowed(clip: Clip, path: string, matrix: Matrix): Clip | undefined {
  const polygons = polygonsThrough(path, matrix);
  const within = cutTo(boundsOf(polygons, -clip.left, -clip.top), clip);
  if (!within) return undefined;
  const area = { ...within, left: clip.left + within.left, top: clip.top + within.top };
  const coverage = new Float32Array(area.width * area.height);
  fill(polygons, -area.left, -area.top, area, (pixel, covered) => {
    const outer = (within.top + Math.floor(pixel / area.width)) * clip.width + within.left + (pixel % area.width);
    coverage[pixel] = (covered / 255) * (clip.coverage?.[outer] ?? 1);
  });
  return { ...area, coverage };
}

function brushOf(paint: Exclude<Paint, { paints: Paint[] }>, { matrix, ink, bitmap }: Sheet): Brush | undefined {
  if (paint.kind === 'solid') {
    const rgba = rgbaOf(paint.tint, ink);
    return () => rgba;
  }
  const back = invert(multiply(matrix, paint.matrix));
  const brush = paint.kind === 'bitmap' ? bitmap && bitmapBrush(bitmap) : gradientBrush(paint, ink);
  return back && brush && ((x, y) => brush(...apply(back, x, y)));
}

function brushOver(data: Float32Array, brush: Brush, clip: Clip, { width }: Size): void {
  for (let row = 0; row < clip.height; row++) {
    for (let column = 0; column < clip.width; column++) {
      const covered = clip.coverage?.[row * clip.width + column] ?? 1;
      if (covered === 0) continue;
      const rgba = brush(clip.left + column + 0.5, clip.top + row + 0.5);
      const at = ((clip.top + row) * width + clip.left + column) * 4;
      for (let channel = 0; channel < 4; channel++) {
        data[at + channel] = (rgba[channel] ?? 0) * covered + (data[at + channel] ?? 0) * (1 - rgba[3] * covered);
      }
    }
  }
}

function paintAll(paints: readonly Paint[], clip: Clip, sheet: Sheet, onto?: Float32Array): Float32Array {
  const data = onto ?? new Float32Array(sheet.width * sheet.height * 4);
  for (const paint of paints) {
    if (paint.kind === 'clip') {
      const inner = narrowed(clip, paint.path, multiply(sheet.matrix, paint.matrix));
      if (inner) paintAll(paint.paints, inner, sheet, data);
    } else if (paint.kind === 'group') {
      const group = paintAll(paint.paints, clip, sheet);
      for (let at = 0; at < data.length; at += 4) {
        if (group[at + 3] || data[at + 3]) data.set(composite(paint.mode, rgbaAt(group, at), rgbaAt(data, at)), at);
      }
    } else {
      const brush = brushOf(paint, sheet);
      if (brush) brushOver(data, brush, clip, sheet);
    }
  }
  return data;
}

async function decodeBitmap([paint]: Artwork, matrix: Matrix): Promise<Pixels | undefined> {
  if (paint?.kind !== 'bitmap') return undefined;
  const [xx, yx, xy, yy] = multiply(matrix, paint.matrix);
  const side = (length: number): number => Math.min(MAX_BITMAP_SIDE, Math.ceil(length));
  const size = { width: side(Math.hypot(xx, yx)), height: side(Math.hypot(xy, yy)) };
  const image = (await openImage(Buffer.from(paint.png, 'base64'))).resize({ ...size, fit: 'fill' });
  return { data: await image.ensureAlpha().raw().toBuffer(), ...size, channels: 4 };
}

/** Hands over each pixel of `area` that has a colour. `matrix` leads from the units of the glyph to the canvas. */
export async function paintArtwork(
  artwork: Artwork,
  { matrix, area, ink }: { matrix: Matrix; area: Rect; ink: Color },
  put: (x: number, y: number, color: Color) => void,
): Promise<void> {
  const bitmap = await decodeBitmap(artwork, matrix);
  const bandHeight = Math.ceil(MAX_BAND_PIXELS / area.width);
  for (let top = area.top; top < area.top + area.height; top += bandHeight) {
    const size = { width: area.width, height: Math.min(bandHeight, area.top + area.height - top) };
    const sheet = { ...size, matrix: multiply([1, 0, 0, 1, -area.left, -top], matrix), ink, bitmap };
    const data = paintAll(artwork, { left: 0, top: 0, ...size }, sheet);
    for (let pixel = 0; pixel < size.width * size.height; pixel++) {
      const [r, g, b, alpha] = rgbaAt(data, pixel * 4);
      if (alpha < 1 / 510) continue;
      const channel = (value: number): number => Math.min(255, (value / alpha) * 255);
      const color = { r: channel(r), g: channel(g), b: channel(b), a: alpha * 255 };
      put(area.left + (pixel % size.width), top + Math.floor(pixel / size.width), color);
    }
  }
}
