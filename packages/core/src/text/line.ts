import type { Color } from '../image/color.ts';
import { type Bounds, rectangle } from './fonts/outline.ts';
import type { Layer, Stroke } from './fonts/typeface.ts';
import type { Paragraph } from './paragraphs.ts';
import { type Run, scaleOf } from './shaping.ts';
import { inVisualOrder } from './unicode.ts';

/** A layer on its line: in pixels from the left end of the baseline, with y pointing up. */
interface Mark {
  layer: Layer;
  x: number;
  y: number;
  scale: number;
  ink: Color | undefined;
}

/** All in pixels. */
export interface Line {
  marks: Mark[];
  width: number;
  /** The room that the fonts ask for above and below the baseline, each with half the gap between lines. */
  ascent: number;
  descent: number;
  /** What the marks really cover, which may be more. It always holds the left end of the baseline. */
  ink: Bounds;
  isRightToLeft: boolean;
}

/** On whole pixels, so that it is crisp. It follows the style's own font, so that a fallback does not make it jump. */
function strokeMark({ pen }: Run, { top, thickness }: Stroke, from: number, to: number): Mark {
  const scale = scaleOf({ pen, typeface: pen.fonts.primary });
  const layer = rectangle(to - from, Math.max(1, Math.round(thickness * scale)));
  return { layer, x: from, y: Math.round(top * scale) + pen.rise, scale: 1, ink: pen.ink };
}

function inkOf(marks: readonly Mark[]): Bounds {
  const ink = { left: 0, right: 0, bottom: 0, top: 0 };
  for (const { layer, x, y, scale } of marks) {
    ink.left = Math.min(ink.left, x + layer.bounds.left * scale);
    ink.right = Math.max(ink.right, x + layer.bounds.right * scale);
    ink.bottom = Math.min(ink.bottom, y + layer.bounds.bottom * scale);
    ink.top = Math.max(ink.top, y + layer.bounds.top * scale);
  }
  return ink;
}

function spacingOf(runs: readonly Run[], paragraph: Paragraph): Pick<Line, 'ascent' | 'descent'> {
  const pens = runs.length > 0 ? runs.map(({ pen }) => pen) : [paragraph.pen];
  const spacing = { ascent: 0, descent: 0 };
  for (const used of [...runs, ...pens.map((pen) => ({ pen, typeface: pen.fonts.primary }))]) {
    const { ascent, descent, lineGap } = used.typeface;
    spacing.ascent = Math.max(spacing.ascent, (ascent + lineGap / 2) * scaleOf(used));
    spacing.descent = Math.max(spacing.descent, (descent + lineGap / 2) * scaleOf(used));
  }
  return spacing;
}

/** Puts the runs of a line side by side on one baseline. */
export function setLine(runs: readonly Run[], paragraph: Paragraph): Line {
  const marks: Mark[] = [];
  let width = 0;
  const ordered = inVisualOrder(runs);
  for (const run of ordered) {
    const { pen, typeface, scale } = run;
    const start = width;
    for (const { id, advance, x, y } of run.glyphs) {
      for (const layer of typeface.layersOf(id)) {
        marks.push({ layer, x: width + x * scale, y: y * scale + pen.rise, scale, ink: pen.ink });
      }
      width += advance * scale;
    }
    // Spacing lies between letters, and would push a line off its centre.
    if (run === ordered.at(-1) && width > start) width -= run.gap;
    if (pen.hasUnderline) marks.push(strokeMark(run, pen.fonts.primary.underline, start, width));
    if (pen.hasStrikeout) marks.push(strokeMark(run, pen.fonts.primary.strikeout, start, width));
  }
  return { marks, width, ...spacingOf(runs, paragraph), ink: inkOf(marks), isRightToLeft: paragraph.isRightToLeft };
}
