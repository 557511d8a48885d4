import { cutTo, fits, grow, type Size, sameSize } from '../geometry.ts';
import { maximumOf, requireRoom } from '../layout/box.ts';
import { layOutFrame } from '../layout/frame.ts';
import { layOutPicture } from '../layout/picture.ts';
import { anchorFor } from './anchor.ts';
import { isWithinCaps } from './caps.ts';
import { type Brief, type Layout, layOut } from './compose.ts';
import { boxAcross, scaleBy, scaleToWidth } from './scale.ts';

/** One entry of Widths or Densities. */
interface Rung {
  /** What was asked for: `1600w`. A URL with this in it stays good when the source changes. */
  asked: string;
  /** What it comes to: `1200w`. */
  resolve(): { layout: Layout; descriptor: string };
}

/** Far past any limit, and small enough for exact arithmetic. */
const CEILING = 2 ** 31;

/** The largest width up to `asked` that passes a test which all smaller ones pass too. */
function widestAllowed(asked: number, isAllowed: (width: number) => boolean): number {
  let [good, bad] = [1, Math.min(asked, CEILING)];
  if (isAllowed(bad)) return bad;
  while (bad - good > 1) {
    const middle = Math.floor((good + bad) / 2);
    if (isAllowed(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

/** Text and SVG have as many pixels as are asked of them. */
function hasPixelsFor(scaled: Size, region: Size | undefined, { recipe, subject: { source } }: Brief): boolean {
  if (!source || (source.format === 'svg' && recipe.allowUpsizing !== false)) return true;
  return fits(scaled, region ?? source);
}

/** A tiny `src` has no room for a watermark, and scaled up it would be the whole picture without one. */
function losesMark({ overlay, text, frame }: Layout, { subject, isMarkedAtAnySize }: Brief): boolean {
  if (!isMarkedAtAnySize || !subject.source) return false;
  const shown = overlay && cutTo(overlay, frame.result);
  return (!!overlay && !(shown && sameSize(shown, overlay))) || (!!subject.text && !text);
}

function isAllowed(layout: Layout, base: Layout, brief: Brief): boolean {
  const { picture, frame } = layout;
  if (frame.result.width > base.frame.result.width && losesMark(base, brief)) return false;
  if (!isWithinCaps(frame.result, brief.recipe, brief.limits, base.frame.result)) return false;
  const isWithinMaximum = layout === base || fits(frame.turned, maximumOf(brief.recipe));
  return isWithinMaximum && hasPixelsFor(picture.scaled, picture.region, brief);
}

/** At that width, or else at the largest that is allowed. */
export function atWidth(base: Layout, asked: number, brief: Brief): Layout {
  // The search tries many sizes, and has no need to move every letter for each.
  const bare = { ...base, text: base.text && { ...base.text, lettering: { ...base.text.lettering, shapes: [] } } };
  const width = widestAllowed(asked, (each) => isAllowed(scaleToWidth(bare, each, brief), bare, brief));
  return scaleToWidth(base, width, brief);
}

/** The layout of `src`. FontSize, Border and the overlay's own size are meant for this one. */
export function mainLayout(brief: Brief): Layout {
  const { recipe, subject } = brief;
  const widest = recipe.width || recipe.height ? undefined : recipe.widths?.at(-1);
  if (widest === undefined) return layOut(brief);
  if (!subject.source) return atWidth(layOut(brief), widest, brief);

  const { region, box: natural } = layOutPicture(subject.source, recipe, anchorFor(brief));
  const { border, angle } = layOutFrame(natural, recipe);
  requireRoom(grow({ width: widest, height: Infinity }, -border), border);
  const shape = region ?? subject.source;
  const width = widestAllowed(widest, (each) => {
    const box = boxAcross(shape, each, border, angle);
    // A box that a negative border trims away is too small, not too large.
    if (Math.min(box.width, box.height) + 2 * border < 1) return true;
    const { turned } = layOutFrame(box, recipe);
    return (
      hasPixelsFor(box, region, brief) && fits(turned, maximumOf(recipe)) && isWithinCaps(turned, recipe, brief.limits)
    );
  });
  const box = boxAcross(shape, width, border, angle);
  return layOut(brief, { region, scaled: box, box });
}

function widthRung(base: Layout, asked: number, isMain: boolean, brief: Brief): Rung {
  return {
    asked: `${asked}w`,
    resolve() {
      const layout = isMain ? base : atWidth(base, asked, brief);
      return { layout, descriptor: `${layout.frame.result.width}w` };
    },
  };
}

function densityRung(base: Layout, asked: number, brief: Brief): Rung {
  return {
    asked: `${asked}x`,
    resolve() {
      const wanted = scaleBy(base, Math.min(asked, CEILING), brief);
      // Up to `src`, the request has settled the size itself, even if that enlarges the picture.
      if (asked <= 1 || isAllowed(wanted, base, brief)) return { layout: wanted, descriptor: `${asked}x` };
      const { width } = base.frame.result;
      const largest = atWidth(base, Math.round(width * asked), brief);
      const layout = largest.frame.result.width > width ? largest : base;
      return { layout, descriptor: `${Number((layout.frame.result.width / width).toFixed(3))}x` };
    },
  };
}

/** From the smallest to the largest. Several may come to the same size. */
export function rungsOf(base: Layout, brief: Brief): Rung[] {
  const { width, height, widths, densities = [], format } = brief.recipe;
  // One SVG serves every size.
  if (format === 'svg') return [];
  if (brief.ladder)
    return brief.ladder.map((asked) => widthRung(base, asked, asked === base.frame.result.width, brief));
  if (!widths) return densities.map((asked) => densityRung(base, asked, brief));
  const isMain = (asked: number): boolean =>
    !width && !height && (asked === widths.at(-1) || asked >= base.frame.result.width);
  return widths.map((asked) => widthRung(base, asked, isMain(asked), brief));
}
