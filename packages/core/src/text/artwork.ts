// A colour glyph that flat layers cannot express, as plain data: the paints of COLRv1, or a bitmap.
import type { Color } from '../image/color.ts';
import type { Matrix } from '../image/matrix.ts';

/** With `isInk`, only its alpha counts, and the rest is the colour of the text. */
export interface Tint extends Color {
  isInk?: boolean | undefined;
}

export interface Gradient {
  kind: 'linear' | 'radial' | 'sweep';
  /** As COLRv1 orders them: three points, two circles, or a centre and two angles. */
  geometry: number[];
  /** In the order of their offsets. */
  stops: { offset: number; tint: Tint }[];
  extend: 'pad' | 'repeat' | 'reflect';
  matrix: Matrix;
}

/** Each matrix leads to the units of the glyph. */
export type Paint =
  | Gradient
  | { kind: 'solid'; tint: Tint }
  | { kind: 'clip'; path: string; matrix: Matrix; paints: Paint[] }
  /** `mode` is one of COLRv1's composite modes, by its number. */
  | { kind: 'group'; mode: number; paints: Paint[] }
  /** A PNG in base64, which fills the square from 0 to 1, with y pointing down. */
  | { kind: 'bitmap'; png: string; matrix: Matrix };

export type Artwork = Paint[];
