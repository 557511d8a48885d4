import type { Color } from '../color.ts';

/** One filled outline. Its origin lies at x and y, in pixels from the top left of the box. */
export interface Shape {
  /** An index into `outlines`. */
  outline: number;
  x: number;
  y: number;
  /** Pixels to one unit of the outline. */
  scale: number;
  /** Only the layers of a colour glyph have a colour of their own. */
  color?: Color | undefined;
}

/** Text as it is drawn: no characters and no fonts are left in it. */
export interface Lettering {
  color: Color;
  antiAlias: boolean;
  /** Path data with absolute M, L, Q and C commands, and y pointing up, as in a font. */
  outlines: string[];
  shapes: Shape[];
}
