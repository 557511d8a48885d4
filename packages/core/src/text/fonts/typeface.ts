import * as hb from 'harfbuzzjs';
import type { Color } from '../../image/color.ts';
import { type ColorGlyph, colorGlyphOf } from './color-glyphs.ts';
import type { LoadedFace } from './file.ts';
import { type Outline, outlineOf, type Synthesis } from './outline.ts';

export interface Layer extends Outline, Partial<Omit<ColorGlyph, keyof Outline>> {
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
  /** Letters that stand apart form no ligatures but those that their script requires. */
  isSpaced?: boolean;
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

const NO_LIGATURES = ['liga', 'clig'].map((tag) => new hb.Feature(tag, 0));

const buffer = new hb.Buffer();

function withGlyphs(font: hb.Font, glyphs: ReadonlyMap<number, number>): hb.Font {
  const [mapped, funcs] = [font.subFont(), new hb.FontFuncs()];
  funcs.setNominalGlyphFunc((_font, character) => glyphs.get(character));
  mapped.setFuncs(funcs);
  return mapped;
}

/** Marks take no room, and do not part a pair. */
function kern(glyphs: readonly Glyph[], pairs: Record<string, number>): void {
  const spacing = glyphs.filter(({ advance }) => advance !== 0);
  for (const [index, right] of spacing.entries()) {
    const left = spacing[index - 1];
    const change = left && pairs[`${left.id},${right.id}`];
    if (!left || !change) continue;
    left.advance += change;
    for (let at = glyphs.indexOf(left) + 1, mark = glyphs[at]; mark && mark !== right; mark = glyphs[++at]) {
      mark.x -= change;
    }
  }
}

/** One face in one style. All its measures are in font units. */
export class Typeface {
  readonly unitsPerEm: number;
  readonly ascent: number;
  readonly descent: number;
  readonly lineGap: number;
  readonly underline: Stroke;
  readonly strikeout: Stroke;
  readonly #font: hb.Font;
  readonly #shaper: hb.Font;
  readonly #kerning: Record<string, number> | undefined;
  readonly #face: hb.Face;
  readonly #palette: readonly hb.Color[];
  readonly #synthesis: Synthesis;
  readonly #layers = new Map<number, Layer[]>();
  readonly #drawable = new Map<string, boolean>();

  constructor({ handle, old }: LoadedFace, { coordinates, fakesBold, fakesItalic }: Cut) {
    const font = new hb.Font(handle);
    font.setVariations(Object.entries(coordinates).map(([tag, value]) => new hb.Variation(tag, value)));
    this.#font = font;
    this.#shaper = old.glyphs ? withGlyphs(font, old.glyphs) : font;
    this.#kerning = old.kerning;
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
  shape(text: string, { before = '', after = '', isRightToLeft, script, isSpaced }: ShapingOptions = {}): Glyph[] {
    buffer.reset();
    buffer.addText(before + text + after, before.length, text.length);
    buffer.setDirection(isRightToLeft ? hb.Direction.RTL : hb.Direction.LTR);
    if (script) buffer.setScript(script);
    buffer.guessSegmentProperties();
    hb.shape(this.#shaper, buffer, isSpaced ? NO_LIGATURES : undefined);

    const { thickening, slant } = this.#synthesis;
    const infos = buffer.getGlyphInfos();
    const glyphs = buffer.getGlyphPositions().map(({ xAdvance, xOffset, yOffset }, index) => ({
      id: infos[index]?.codepoint ?? 0,
      cluster: (infos[index]?.cluster ?? 0) - before.length,
      advance: xAdvance && xAdvance + thickening,
      x: xOffset + slant * yOffset,
      y: yOffset,
    }));
    if (this.#kerning) kern(glyphs, this.#kerning);
    return glyphs;
  }

  /** What to fill for a glyph, bottom layer first. */
  layersOf(id: number): Layer[] {
    const layers = this.#layers.get(id) ?? this.#readLayers(id);
    this.#layers.set(id, layers);
    return layers;
  }

  /** Having a glyph is not enough: that of an SVG emoji has nothing that we can draw. */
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

  isInColor(grapheme: string): boolean {
    return this.shape(grapheme).some(({ id }) => this.layersOf(id).some(({ color, artwork }) => color ?? artwork));
  }

  /** Whether a sequence, such as a flag or a family, comes to one picture. */
  joins(grapheme: string): boolean {
    return this.shape(grapheme).filter(({ advance }) => advance > 0).length === 1;
  }

  #readLayers(id: number): Layer[] {
    const colored = this.#face.getGlyphColorLayers(id);
    const painted = colored.length === 0 && colorGlyphOf(this.#font, this.#face, id);
    if (painted) return [painted];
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
