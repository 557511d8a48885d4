export interface Size {
  width: number;
  height: number;
}

export type Side = keyof Size;

export interface Point {
  left: number;
  top: number;
}

export type Rect = Point & Size;

/** A position from 0 (left, top) to 1 (right, bottom). */
export interface Anchor {
  x: number;
  y: number;
}

export const CENTER: Anchor = { x: 0.5, y: 0.5 };

/** Rounds as .NET does, which the original's sizes show: 112.5 is 112. */
export function roundHalfEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

// Multiplying before dividing keeps a tie exactly at .5.
const derivedSide = (side: number, to: number, from: number): number => Math.max(1, roundHalfEven((side * to) / from));

const atWidth = (size: Size, width: number): Size => ({ width, height: derivedSide(size.height, width, size.width) });
const atHeight = (size: Size, height: number): Size => ({
  width: derivedSide(size.width, height, size.height),
  height,
});
const isWiderThan = (size: Size, other: Size): boolean => size.width * other.height >= other.width * size.height;

/** This shape with one side given. */
export function atSide(size: Size, side: Side, length: number): Size {
  return side === 'width' ? atWidth(size, length) : atHeight(size, length);
}

/** The largest size of this shape inside `box`, one of whose sides may be infinite. */
export function fitInside(size: Size, box: Size): Size {
  return isWiderThan(size, box) ? atWidth(size, box.width) : atHeight(size, box.height);
}

/** The smallest size of this shape that covers `box`. */
export function cover(size: Size, box: Size): Size {
  return isWiderThan(size, box) ? atHeight(size, box.height) : atWidth(size, box.width);
}

export function fits(size: Size, box: Size): boolean {
  return size.width <= box.width && size.height <= box.height;
}

/** Scales down in proportion, if need be. */
export function shrinkInside(size: Size, box: Size): Size {
  return fits(size, box) ? sizeOf(size) : fitInside(size, box);
}

/** Clamps side by side. */
export function clamp(size: Size, box: Size): Size {
  return { width: Math.min(size.width, box.width), height: Math.min(size.height, box.height) };
}

/** Adds `margin` to each of the four sides. */
export function grow(size: Size, margin: number): Size {
  return { width: size.width + 2 * margin, height: size.height + 2 * margin };
}

export function sizeOf({ width, height }: Size): Size {
  return { width, height };
}

export function sameSize(a: Size, b: Size): boolean {
  return a.width === b.width && a.height === b.height;
}

/** Puts `size` in `box`, `margin` away from the edges that it is anchored to. */
export function place(size: Size, box: Size, anchor: Anchor, margin = 0): Rect {
  const offset = (slack: number, at: number): number => Math.floor(slack * at + margin * (1 - 2 * at));
  return {
    left: offset(box.width - size.width, anchor.x),
    top: offset(box.height - size.height, anchor.y),
    ...sizeOf(size),
  };
}

/** Puts `size` in `box` with its centre as near as can be to a point of the box. */
export function placeAround(size: Size, box: Size, { x, y }: Anchor): Rect {
  const offset = (side: number, room: number, at: number): number =>
    Math.max(0, Math.min(room - side, Math.floor(room * at - side / 2)));
  return { left: offset(size.width, box.width, x), top: offset(size.height, box.height, y), ...sizeOf(size) };
}

/** The part of `rect` that lies on a canvas of this size, if any. */
export function cutTo(rect: Rect, canvas: Size): Rect | undefined {
  const left = Math.max(0, rect.left);
  const top = Math.max(0, rect.top);
  const width = Math.min(canvas.width, rect.left + rect.width) - left;
  const height = Math.min(canvas.height, rect.top + rect.height) - top;
  return width > 0 && height > 0 ? { left, top, width, height } : undefined;
}

export function describeSize({ width, height }: Size): string {
  return `${width}×${height}`;
}
