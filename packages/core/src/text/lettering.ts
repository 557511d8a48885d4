import type { Color } from '../image/color.ts';
import type { Matrix } from '../image/matrix.ts';
import type { Artwork } from './artwork.ts';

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
  /** What markup has put in place of FontColor. */
  ink?: Color | undefined;
  /** An index into `artworks`. The outline is then only its bounds. */
  artwork?: number | undefined;
}

/** What lies behind the letters: a colour, or as much black or white as they need. */
export type Shade = { color: Color } | { /** What is taken to show through a clear picture. */ paper: Color };

/** Text as it is drawn: no characters and no fonts are left in it. */
export interface Lettering {
  color: Color;
  antiAlias: boolean;
  /** Path data with absolute M, L, Q and C commands, and y pointing up, as in a font. */
  outlines: string[];
  artworks?: Artwork[] | undefined;
  shapes: Shape[];
  shade?: Shade | undefined;
  /** Turns or mirrors each shape about its origin. */
  turn?: Matrix | undefined;
}
