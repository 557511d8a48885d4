import { enforceLimit, type Limits } from '../errors/limits.ts';
import type { Color } from '../image/color.ts';
import type { Params } from '../params/table.ts';
import { SEMIBOLD } from './fonts/matching.ts';
import type { FontPicker, FontStack } from './fonts/picker.ts';
import type { Typeface } from './fonts/typeface.ts';
import type { Span, TextStyle } from './markup.ts';
import { bidiLevelsOf, breaksIn, graphemesOf, scriptOf } from './unicode.ts';

/** A style with its fonts found. Lengths are in pixels. */
interface Pen {
  fonts: FontStack;
  size: number;
  /** How far the text is moved up. */
  rise: number;
  /** Between letters, in em. */
  spacing: number;
  ink: Color | undefined;
  /** The face that has an ellipsis, where the text may be cut. */
  ellipsis: Typeface | undefined;
  hasUnderline: boolean;
  hasStrikeout: boolean;
}

/** What a reader takes for one character. */
export interface Grapheme {
  text: string;
  pen: Pen;
  typeface: Typeface;
  script: string;
  /** Its bidi embedding level. */
  level: number;
  mayEndLine: boolean;
}

/** The text between two forced breaks. */
export interface Paragraph {
  graphemes: Grapheme[];
  isRightToLeft: boolean;
  /** The style at its start, which gives an empty line its height. */
  pen: Pen;
}

export const SOFT_HYPHEN = '\u00ad';
export const ELLIPSIS = '…';
const NEWLINE = /\r\n|[\n\v\f\r\x85\u2028\u2029]/;
const INVISIBLE = /^\p{DI}+$/u;

export const toPixels = (points: number): number => (points * 96) / 72;

/** Whether the text is made to fit its box, and so is never left out. */
export const isFitted = ({ minFontSize, maxLines }: Params): boolean => (minFontSize ?? maxLines) !== undefined;

async function penOf(style: TextStyle, recipe: Params, picker: FontPicker, limits: Limits): Promise<Pen> {
  const size = toPixels(style.fontSize);
  enforceLimit(limits, 'resultSide', Math.ceil(size), 'FontSize in pixels');
  const { fontWeight: weight, letterSpacing: spacing = 0, ink } = style;
  const isBold = weight ? weight >= SEMIBOLD : style.fontStyle.includes('bold');
  const isItalic = style.fontStyle.includes('italic');
  const boldRise = isItalic ? recipe.boldItalicOffset : recipe.boldOffset;
  const fonts = await picker.stackOf(style.font, { isBold, isItalic, weight });
  return {
    fonts,
    size,
    spacing,
    ink,
    ellipsis: isFitted(recipe) ? await fonts.pick(ELLIPSIS) : undefined,
    rise: (isBold ? boldRise : isItalic ? recipe.italicOffset : 0) ?? 0,
    hasUnderline: style.fontStyle.includes('underline'),
    hasStrikeout: style.fontStyle.includes('strikeout'),
  };
}

/** `pens` has one for each code unit of `text`. */
interface Unbroken {
  text: string;
  pens: Pen[];
  pen: Pen;
}

async function analyse({ text, pens, pen: firstPen }: Unbroken): Promise<Paragraph> {
  const { levels, isRightToLeft } = bidiLevelsOf(text);
  const breaks = breaksIn(text);
  const texts = graphemesOf(text);
  const scripts = texts.map(scriptOf);
  const graphemes: Grapheme[] = [];
  let script = scripts.find((each) => each !== undefined) ?? '';
  let offset = 0;
  for (const [index, text] of texts.entries()) {
    const pen = pens[offset] ?? firstPen;
    const previous = graphemes.at(-1);
    // A change of font at an invisible character would part the letters around it.
    const neighbour = previous?.pen === pen ? previous.typeface : pen.fonts.primary;
    const drawn = text === SOFT_HYPHEN ? '-' : text;
    const typeface = INVISIBLE.test(drawn) ? neighbour : await pen.fonts.pick(drawn);
    const level = levels[offset] ?? 0;
    script = scripts[index] ?? script;
    offset += text.length;
    graphemes.push({ text, pen, typeface, script, level, mayEndLine: breaks.has(offset) });
  }
  return { graphemes, isRightToLeft, pen: firstPen };
}

export async function paragraphsOf(
  spans: readonly Span[],
  recipe: Params,
  picker: FontPicker,
  limits: Limits,
): Promise<Paragraph[]> {
  const pens = new Map<string, Pen>();
  const lines: Unbroken[] = [];
  for (const { text, style } of spans) {
    // Equal styles share a pen, so that a tag that changes nothing does not stop kerning.
    const key = JSON.stringify([
      style.font,
      style.fontSize,
      [...new Set(style.fontStyle)].sort(),
      style.fontWeight,
      style.letterSpacing,
      style.ink,
    ]);
    const pen = pens.get(key) ?? (await penOf(style, recipe, picker, limits));
    pens.set(key, pen);
    for (const [index, part] of text.split(NEWLINE).entries()) {
      const line = (index === 0 && lines.pop()) || { text: '', pens: [], pen };
      const printable = part.replaceAll('\t', ' ').replace(/\p{Cc}/gu, '');
      line.text += printable;
      for (let count = printable.length; count > 0; count--) line.pens.push(pen);
      lines.push(line);
    }
  }
  // As in HTML, a break at the very end starts no line.
  if (lines.length > 1 && lines.at(-1)?.text === '') lines.pop();

  const paragraphs: Paragraph[] = [];
  for (const line of lines) paragraphs.push(await analyse(line));
  return paragraphs;
}

/** The same text at `factor` times its size. */
export function resized(paragraphs: readonly Paragraph[], factor: number): readonly Paragraph[] {
  if (factor === 1) return paragraphs;
  const pens = new Map<Pen, Pen>();
  const penFor = (pen: Pen): Pen => {
    const smaller = pens.get(pen) ?? { ...pen, size: pen.size * factor, rise: pen.rise * factor };
    pens.set(pen, smaller);
    return smaller;
  };
  return paragraphs.map((paragraph) => ({
    ...paragraph,
    pen: penFor(paragraph.pen),
    graphemes: paragraph.graphemes.map((grapheme) => ({ ...grapheme, pen: penFor(grapheme.pen) })),
  }));
}
