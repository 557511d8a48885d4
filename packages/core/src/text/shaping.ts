import type { Glyph } from './fonts/typeface.ts';
import type { Grapheme } from './paragraphs.ts';

/** Graphemes that are shaped together: they share a style, a face, a script and a direction. */
export interface Run extends Pick<Grapheme, 'pen' | 'typeface' | 'level'> {
  graphemes: Grapheme[];
  glyphs: Glyph[];
  /** Pixels to one font unit. */
  scale: number;
  /** The pixels of LetterSpacing after each letter. */
  gap: number;
}

/** HarfBuzz looks no further than this past the ends of a run. */
const CONTEXT_LENGTH = 5;

/** Their letters join, and so cannot be spaced. */
const JOINED_SCRIPTS = ['Arab', 'Syrc', 'Nkoo', 'Adlm', 'Mong', 'Deva', 'Beng', 'Guru'];

const textOf = (graphemes: readonly Grapheme[]): string => graphemes.map(({ text }) => text).join('');

const belongTogether = (a: Grapheme, b: Grapheme | undefined): boolean =>
  a.pen === b?.pen && a.typeface === b.typeface && a.script === b.script && a.level === b.level;

export const scaleOf = ({ pen, typeface }: Pick<Grapheme, 'pen' | 'typeface'>): number =>
  pen.size / typeface.unitsPerEm;

/** After each letter that takes room, and so after its marks. */
function spaceOut(glyphs: readonly Glyph[], units: number): void {
  let width = 0;
  for (const [index, glyph] of glyphs.entries()) {
    width += glyph.advance;
    if (glyphs[index + 1]?.cluster === glyph.cluster) continue;
    if (width > 0) glyph.advance += units;
    width = 0;
  }
}

/** The runs from `start` to `end`, in reading order. Letters join across runs, and across a word that is broken. */
export function shapeRuns(all: readonly Grapheme[], start = 0, end = all.length): Run[] {
  const runs: Run[] = [];
  for (let from = start, first = all[from]; first && from < end; first = all[from]) {
    let to = from + 1;
    while (to < end && belongTogether(first, all[to])) to++;
    const { pen, typeface, level, script } = first;
    const graphemes = all.slice(from, to);
    const spacing = JOINED_SCRIPTS.includes(script) ? 0 : pen.spacing;
    const glyphs = typeface.shape(textOf(graphemes), {
      before: textOf(all.slice(Math.max(0, from - CONTEXT_LENGTH), from)),
      after: textOf(all.slice(to, to + CONTEXT_LENGTH)),
      isRightToLeft: level % 2 === 1,
      script,
      isSpaced: spacing !== 0,
    });
    if (spacing !== 0) spaceOut(glyphs, spacing * typeface.unitsPerEm);
    runs.push({ pen, typeface, level, graphemes, glyphs, scale: scaleOf(first), gap: spacing * pen.size });
    from = to;
  }
  return runs;
}

/** The width of each grapheme in pixels. A ligature counts for its first. */
export function advancesOf(runs: readonly Run[]): number[] {
  return runs.flatMap(({ graphemes, glyphs, scale }) => {
    const ownerOfUnit = graphemes.flatMap(({ text }, index) => Array<number>(text.length).fill(index));
    const advances = graphemes.map(() => 0);
    for (const { cluster, advance } of glyphs) {
      const owner = ownerOfUnit[cluster] ?? 0;
      advances[owner] = (advances[owner] ?? 0) + advance * scale;
    }
    return advances;
  });
}
