import { type Grapheme, SOFT_HYPHEN } from './paragraphs.ts';
import { advancesOf, type Run, scaleOf, shapeRuns } from './shaping.ts';

/** How wide a line may be. */
export interface Measure {
  usual: number;
  /** For a word that would else be broken. */
  utmost: number;
}

/** A line that fits but for floating-point error fits. */
const SLACK = 1e-6;

/** Spaces at the end of a line take no room. One that forbids a break is not among them. */
export const hangs = (grapheme: Grapheme | undefined): boolean =>
  /^(?![\xa0\u2007\u202f])\p{Zs}$/u.test(grapheme?.text ?? '');

function hyphenWidth(grapheme: Grapheme): number {
  if (grapheme.text !== SOFT_HYPHEN) return 0;
  return (grapheme.typeface.shape('-')[0]?.advance ?? 0) * scaleOf(grapheme);
}

/** Where the line that starts at `start` ends: at the last break that fits, else after the last grapheme that does. */
function endOfLine(graphemes: readonly Grapheme[], advances: readonly number[], start: number, room: Measure): number {
  let lastBreak: number | undefined;
  let full: number | undefined;
  let width = 0;
  for (let at = start, grapheme = graphemes[at]; grapheme; grapheme = graphemes[++at]) {
    const advance = advances[at] ?? 0;
    width += advance;
    if (width > room.usual + SLACK && advance > 0 && at > start && !hangs(grapheme)) {
      full ??= at;
      if (lastBreak !== undefined || width > room.utmost + SLACK) return lastBreak ?? full;
    }
    const limit = (lastBreak === undefined ? room.utmost : room.usual) + SLACK;
    if (grapheme.mayEndLine && (hangs(grapheme) || width + hyphenWidth(grapheme) <= limit)) lastBreak = at + 1;
  }
  return graphemes.length;
}

function endsOfLines(graphemes: readonly Grapheme[], advances: readonly number[], room: Measure): number[] {
  const ends = [endOfLine(graphemes, advances, 0, room)];
  for (let end = ends[0] ?? 0; end < graphemes.length; ends.push(end)) end = endOfLine(graphemes, advances, end, room);
  return ends;
}

const breaksWord = (graphemes: readonly Grapheme[], ends: readonly number[]): boolean =>
  ends.some((end) => end < graphemes.length && !graphemes[end - 1]?.mayEndLine);

/** The ends at the narrowest measure that takes no more lines, and breaks no word. */
function balanced(
  graphemes: readonly Grapheme[],
  advances: readonly number[],
  room: Measure,
  ends: number[],
): number[] {
  let best = ends;
  for (let [narrow, wide] = [0, room.usual]; ends.length > 1 && wide - narrow > 0.5; ) {
    const usual = (narrow + wide) / 2;
    const tried = endsOfLines(graphemes, advances, { ...room, usual });
    if (tried.length > ends.length || breaksWord(graphemes, tried)) narrow = usual;
    else [wide, best] = [usual, tried];
  }
  return best;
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
export function wrap(
  graphemes: readonly Grapheme[],
  room: Measure,
  isBalanced = false,
): { lines: Run[][]; breaksWord: boolean } {
  if (room.usual === Infinity) return { lines: [shapeLine(graphemes, 0, graphemes.length)], breaksWord: false };
  const advances = advancesOf(shapeRuns(graphemes));
  const filled = endsOfLines(graphemes, advances, room);
  const ends = isBalanced ? balanced(graphemes, advances, room, filled) : filled;
  const lines = ends.map((end, index) => shapeLine(graphemes, ends[index - 1] ?? 0, end));
  return { lines, breaksWord: breaksWord(graphemes, ends) };
}
