import type { SvgPathCommand } from 'harfbuzzjs';

/** Edges of an area, with y pointing up. */
export interface Bounds {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

export interface Outline {
  path: string;
  bounds: Bounds;
}

/** How a face is made bold or italic when it has no such style. */
export interface Synthesis {
  /** Units by which upright strokes get thicker. */
  thickening: number;
  /** How far a point moves right for each unit that it lies above the baseline. */
  slant: number;
}

interface Vector {
  x: number;
  y: number;
}

/** A control point. The first of a command carries the command's letter. */
interface PathPoint extends Vector {
  command: string;
}

const AS_IT_IS: Synthesis = { thickening: 0, slant: 0 };

/** Keeps a sharp corner from growing into a spike. */
const MIN_MITER = 0.5;

function contoursOf(commands: readonly SvgPathCommand[]): PathPoint[][] {
  const contours: PathPoint[][] = [];
  for (const { type, values } of commands) {
    if (type === 'M') contours.push([]);
    for (let at = 0; at < values.length; at += 2) {
      contours.at(-1)?.push({ command: at === 0 ? type : ' ', x: values[at] ?? 0, y: values[at + 1] ?? 0 });
    }
  }
  return contours;
}

/** The direction from a point to the next one round its contour that lies elsewhere. */
function heading(contour: readonly Vector[], index: number, from: Vector, step: 1 | -1): Vector {
  for (let count = 1; count < contour.length; count++) {
    const to = contour.at((index + step * count) % contour.length) ?? from;
    const distance = Math.hypot(to.x - from.x, to.y - from.y);
    if (distance > 0) return { x: (to.x - from.x) / distance, y: (to.y - from.y) / distance };
  }
  return { x: 0, y: 0 };
}

function signedArea(contour: readonly Vector[]): number {
  return contour.reduce((sum, point, index) => {
    const previous = contour.at(index - 1) ?? point;
    return sum + previous.x * point.y - point.x * previous.y;
  }, 0);
}

/** Moves each point outwards, half as far vertically, and keeps the left edge and the baseline where they were. */
function thicken(contours: readonly PathPoint[][], thickening: number): PathPoint[][] {
  // TrueType winds its outlines one way, and PostScript the other.
  const outwards = Math.sign(contours.reduce((sum, contour) => sum + signedArea(contour), 0));
  return contours.map((contour) =>
    contour.map((point, index) => {
      const [back, on] = [heading(contour, index, point, -1), heading(contour, index, point, 1)];
      const miter = outwards / Math.max(MIN_MITER, 1 - back.x * on.x - back.y * on.y);
      return {
        command: point.command,
        x: point.x + ((1 + (on.y - back.y) * miter) * thickening) / 2,
        y: point.y + ((1 - (on.x - back.x) * miter) * thickening) / 4,
      };
    }),
  );
}

export const rounded = (value: number): number => Math.round(value * 100) / 100;

/** Undefined for a glyph without ink. */
export function outlineOf(
  commands: readonly SvgPathCommand[],
  { thickening, slant }: Synthesis = AS_IT_IS,
): Outline | undefined {
  const contours = contoursOf(commands);
  const bounds = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  let path = '';
  for (const point of (thickening ? thicken(contours, thickening) : contours).flat()) {
    const [x, y] = [rounded(point.x + slant * point.y), rounded(point.y)];
    path += `${point.command}${x} ${y}`;
    bounds.left = Math.min(bounds.left, x);
    bounds.right = Math.max(bounds.right, x);
    bounds.bottom = Math.min(bounds.bottom, y);
    bounds.top = Math.max(bounds.top, y);
  }
  return path ? { path, bounds } : undefined;
}

export function boxOutline(bounds: Bounds): Outline {
  const [left, right, bottom, top] = [bounds.left, bounds.right, bounds.bottom, bounds.top].map(rounded);
  return { path: `M${left} ${top}L${right} ${top}L${right} ${bottom}L${left} ${bottom}`, bounds };
}

/** A rectangle that hangs from the origin. */
export function rectangle(width: number, height: number): Outline {
  return boxOutline({ left: 0, right: rounded(width), bottom: rounded(-height), top: 0 });
}
