import { BLACK } from '../color.ts';
import type { Size } from '../geometry.ts';
import { anchorOf } from '../layout/anchor.ts';
import type { Params } from '../params/table.ts';
import { rounded } from './fonts/outline.ts';
import type { Lettering } from './lettering.ts';
import { type Line, setLine } from './line.ts';
import { type Paragraph, toPixels } from './paragraphs.ts';
import { wrap } from './wrap.ts';

/** Wrapped lines, not yet placed in a box. Its size holds the padding and all the ink. */
export interface Block extends Size {
  /** Baselines are whole pixels from the top. */
  lines: (Line & { baseline: number })[];
  padding: number;
  /** The narrowest box that clips nothing, at the cost of the padding. */
  inkWidth: number;
}

const PADDING_IN_EM = 1 / 6;
/** How often lines are wrapped again, narrower, when a flourish reaches past the padding and out of the box. */
const MAX_REWRAPS = 3;

const wholePixels = (length: number): number => Math.max(1, Math.ceil(length - 1e-6));

function largest<Item>(items: readonly Item[], measure: (item: Item) => number): number {
  return items.reduce((most, item) => Math.max(most, measure(item)), 0);
}

function stack(lines: readonly Line[], lineHeight: number | undefined): Pick<Block, 'lines' | 'height'> {
  const [first, last] = [lines[0], lines.at(-1)];
  if (!first || !last) return { lines: [], height: 1 };
  // What LineHeight adds to a line's own spacing is shared between its top and its bottom.
  const extra = ({ ascent, descent }: Line): number => (lineHeight ? (lineHeight - ascent - descent) / 2 : 0);
  let exact = first.ascent + extra(first);
  const placed = lines.map((line, index) => {
    const above = lines[index - 1];
    if (above) exact += lineHeight ?? above.descent + line.ascent;
    return { ...line, baseline: Math.round(exact) };
  });
  const overhang = Math.ceil(largest(placed, ({ ink, baseline }) => ink.top - baseline));
  const inkBottom = largest(placed, ({ ink, baseline }) => baseline - ink.bottom);
  return {
    lines: placed.map((line) => ({ ...line, baseline: line.baseline + overhang })),
    height: wholePixels(overhang + Math.max(inkBottom, exact + last.descent + extra(last))),
  };
}

/** `room` is the width to wrap at, which may be infinite. */
export function setBlock(paragraphs: readonly Paragraph[], room: number, { lineHeight }: Params): Block {
  const padding = largest(paragraphs, ({ graphemes }) => largest(graphemes, ({ pen }) => pen.size)) * PADDING_IN_EM;
  let measure = room - 2 * padding;
  for (let rewraps = 0; ; rewraps++) {
    const lines = paragraphs.flatMap((each) => wrap(each.graphemes, measure).map((runs) => setLine(runs, each)));
    const inkWidth = largest(lines, ({ ink }) => ink.right - ink.left);
    if (inkWidth > room && rewraps < MAX_REWRAPS) {
      measure = Math.min(
        measure,
        room - largest(lines, ({ ink, width }) => ink.right - ink.left - width),
        largest(lines, ({ width }) => width) - 1,
      );
      continue;
    }
    const padded = largest(
      lines,
      ({ ink, width }) => Math.max(padding, -ink.left) + Math.max(width + padding, ink.right),
    );
    return { ...stack(lines, lineHeight && toPixels(lineHeight)), width: wholePixels(padded), padding, inkWidth };
  }
}

/** The pixels that are visited to fill a block. Lines that overlap can make it far more than the block has. */
export function areaToFill({ lines }: Block): number {
  let area = 0;
  for (const { layer, scale } of lines.flatMap(({ marks }) => marks)) {
    const { left, right, top, bottom } = layer.bounds;
    area += (right - left) * (top - bottom) * scale ** 2;
  }
  return area;
}

/** Aligns a block in a box that it fits. */
export function placeBlock({ lines, height, padding }: Block, box: Size, recipe: Params): Lettering {
  const top = Math.floor((box.height - height) * anchorOf(recipe).y);
  const outlines = new Map<string, number>();
  const shapes = lines.flatMap(({ marks, width, ink, baseline, isRightToLeft }) => {
    const aligned = padding + (box.width - 2 * padding - width) * anchorOf(recipe, isRightToLeft).x;
    const left = Math.max(-ink.left, Math.min(aligned, box.width - ink.right));
    return marks.map(({ layer: { path, color }, x, y, scale }) => {
      const outline = outlines.get(path) ?? outlines.size;
      outlines.set(path, outline);
      return { outline, x: rounded(left + x), y: rounded(top + baseline - y), scale, color };
    });
  });
  const { fontColor = BLACK, antiAlias = true } = recipe;
  return { color: fontColor, antiAlias, outlines: [...outlines.keys()], shapes };
}
