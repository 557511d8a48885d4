import { type Grapheme, SOFT_HYPHEN } from './paragraphs.ts';
import { advancesOf, type Run, scaleOf, shapeRuns } from './shaping.ts';

/** A line that fits but for floating-point error fits. */
const SLACK = 1e-6;

/** Spaces at the end of a line take no room. One that forbids a break is not among them. */
const hangs = (grapheme: Grapheme | undefined): boolean => /^(?![\xa0\u2007\u202f])\p{Zs}$/u.test(grapheme?.text ?? '');

function hyphenWidth(grapheme: Grapheme): number {
  if (grapheme.text !== SOFT_HYPHEN) return 0;
  return (grapheme.typeface.shape('-')[0]?.advance ?? 0) * scaleOf(grapheme);
}

/** Where the line that starts at `start` ends: at the last break that fits, else after the last grapheme that does. */
function endOfLine(graphemes: readonly Grapheme[], advances: readonly number[], start: number, room: number): number {
  let lastBreak: number | undefined;
  let width = 0;
  for (let at = start, grapheme = graphemes[at]; grapheme; grapheme = graphemes[++at]) {
    const advance = advances[at] ?? 0;
    width += advance;
    if (width > room + SLACK && advance > 0 && at > start && !hangs(grapheme)) return lastBreak ?? at;
    if (grapheme.mayEndLine && (hangs(grapheme) || width + hyphenWidth(grapheme) <= room + SLACK)) lastBreak = at + 1;
  }
  return graphemes.length;
}

/** A line is shaped by itself, as kerning and ligatures must not reach across its ends. */
function shapeLine(graphemes: readonly Grapheme[], start: number, end: number): Run[] {
  const last = graphemes[end - 1];
  if (last?.text === SOFT_HYPHEN && end < graphemes.length) {
    return shapeRuns([...graphemes.slice(start, end - 1), { ...last, text: '-' }]);
  }
  let visibleEnd = end;
  while (visibleEnd > start && hangs(graphemes[visibleEnd - 1])) visibleEnd--;
  return shapeRuns(graphemes, start, visibleEnd);
}

/** The lines of a paragraph, each as its runs in reading order. An empty paragraph is one empty line. */
export function wrap(graphemes: readonly Grapheme[], room: number): Run[][] {
  if (room === Infinity) return [shapeLine(graphemes, 0, graphemes.length)];
  const advances = advancesOf(shapeRuns(graphemes));
  const lines: Run[][] = [];
  let start = 0;
  do {
    const end = endOfLine(graphemes, advances, start, room);
    lines.push(shapeLine(graphemes, start, end));
    start = end;
  } while (start < graphemes.length);
  return lines;
}
