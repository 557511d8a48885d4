import * as hb from 'harfbuzzjs';
import type { Color } from '../../color.ts';
import type { LoadedFace } from './file.ts';
import { type Outline, outlineOf, type Synthesis } from './outline.ts';

export interface Layer extends Outline {
  color?: Color | undefined;
}

/** In font units. `cluster` is an offset into the text that was shaped. */
export interface Glyph {
  id: number;
  cluster: number;
  advance: number;
  x: number;
  y: number;
}

interface ShapingOptions {
  /** The text on either side, which decides how letters join. */
  before?: string;
  after?: string;
  isRightToLeft?: boolean;
  script?: string | undefined;
}

/** A line through or under the text, in font units. */
export interface Stroke {
  top: number;
  thickness: number;
}

/** How a face is set up for one style. */
export interface Cut {
  coordinates: Record<string, number>;
  fakesBold: boolean;
  fakesItalic: boolean;
}

const BOLD_THICKENING = 1 / 24;
/** The tangent of 12°. */
const ITALIC_SLANT = 0.2126;
const MAX_REMEMBERED_GRAPHEMES = 10_000;
const INKLESS = /^[\p{White_Space}\p{DI}\u2800\ufffc]+$/u;

const buffer = new hb.Buffer();

/** One face in one style. All its measures are in font units. */
export class Typeface {
  readonly unitsPerEm: number;
  readonly ascent: number;
  readonly descent: number;
  readonly lineGap: number;
  readonly underline: Stroke;
  readonly strikeout: Stroke;
  readonly #font: hb.Font;
  readonly #face: hb.Face;
  readonly #palette: readonly hb.Color[];
  readonly #synthesis: Synthesis;
  readonly #layers = new Map<number, Layer[]>();
  readonly #drawable = new Map<string, boolean>();

  constructor({ handle }: LoadedFace, { coordinates, fakesBold, fakesItalic }: Cut) {
    const font = new hb.Font(handle);
    font.setVariations(Object.entries(coordinates).map(([tag, value]) => new hb.Variation(tag, value)));
    this.#font = font;
    this.#face = handle;
    this.#palette = handle.getColorPalettes()[0]?.colors ?? [];
    this.#synthesis = {
      thickening: fakesBold ? handle.upem * BOLD_THICKENING : 0,
      slant: fakesItalic ? ITALIC_SLANT : 0,
    };

    const { ascender, descender, lineGap } = font.hExtents();
    const metric = (tag: keyof typeof hb.MetricsTag): number => font.getMetricPositionWithFallback(hb.MetricsTag[tag]);
    this.unitsPerEm = handle.upem;
    this.ascent = ascender;
    this.descent = -descender;
    this.lineGap = Math.max(0, lineGap);
    this.underline = { top: metric('UNDERLINE_OFFSET'), thickness: metric('UNDERLINE_SIZE') };
    this.strikeout = { top: metric('STRIKEOUT_OFFSET'), thickness: metric('STRIKEOUT_SIZE') };
  }

  /** The glyphs from left to right. */
  shape(text: string, { before = '', after = '', isRightToLeft, script }: ShapingOptions = {}): Glyph[] {
    buffer.reset();
    buffer.addText(before + text + after, before.length, text.length);
    buffer.setDirection(isRightToLeft ? hb.Direction.RTL : hb.Direction.LTR);
    if (script) buffer.setScript(script);
    buffer.guessSegmentProperties();
    hb.shape(this.#font, buffer);

    const { thickening, slant } = this.#synthesis;
    const infos = buffer.getGlyphInfos();
    return buffer.getGlyphPositions().map(({ xAdvance, xOffset, yOffset }, index) => ({
      id: infos[index]?.codepoint ?? 0,
      cluster: (infos[index]?.cluster ?? 0) - before.length,
      advance: xAdvance && xAdvance + thickening,
      x: xOffset + slant * yOffset,
      y: yOffset,
    }));
  }

  /** What to fill for a glyph, bottom layer first. */
  layersOf(id: number): Layer[] {
    const layers = this.#layers.get(id) ?? this.#readLayers(id);
    this.#layers.set(id, layers);
    return layers;
  }

  /** Having a glyph is not enough: that of a bitmap or gradient emoji has no outline. */
  canDraw(grapheme: string): boolean {
    const known = this.#drawable.get(grapheme);
    if (known !== undefined) return known;
    const glyphs = this.shape(grapheme);
    const isDrawable =
      glyphs.every(({ id }) => id !== 0) &&
      (INKLESS.test(grapheme) || glyphs.some(({ id }) => this.layersOf(id).length > 0));
    if (this.#drawable.size >= MAX_REMEMBERED_GRAPHEMES) this.#drawable.clear();
    this.#drawable.set(grapheme, isDrawable);
    return isDrawable;
  }

  #readLayers(id: number): Layer[] {
    const colored = this.#face.getGlyphColorLayers(id);
    const layers: hb.ColorLayer[] = colored.length > 0 ? colored : [{ glyph: id }];
    return layers.flatMap(({ glyph, colorIndex = -1 }) => {
      const outline = outlineOf(this.#font.glyphToJson(glyph), this.#synthesis);
      const paint = this.#palette[colorIndex];
      const color = paint && { r: paint.red, g: paint.green, b: paint.blue, a: paint.alpha };
      return outline ? [{ ...outline, color }] : [];
    });
  }
}

const typefaces = new WeakMap<LoadedFace, Map<string, Typeface>>();

export function typefaceOf(face: LoadedFace, cut: Cut): Typeface {
  const cuts = typefaces.get(face) ?? new Map<string, Typeface>();
  const key = JSON.stringify(cut);
  const typeface = cuts.get(key) ?? new Typeface(face, cut);
  typefaces.set(face, cuts.set(key, typeface));
  return typeface;
}
