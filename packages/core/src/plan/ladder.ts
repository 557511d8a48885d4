import { widthsFor } from '../layout/responsive.ts';
import { LONGEST_WEBP_SIDE } from './caps.ts';
import type { Layout } from './compose.ts';
import { atWidth } from './sizes.ts';
import type { Spec } from './spec.ts';

/** Nobody has asked for the larger files, so none of them may be what passes a limit. */
function widestWithinLimits({ frame }: Layout, { limits, source }: Spec): number {
  // One more pixel a side allows for rounding.
  const [width, height] = [frame.turned.width + 1, frame.turned.height + 1];
  const bySide = Math.min(limits.resultSide, LONGEST_WEBP_SIDE) / Math.max(width, height);
  const byArea = Math.sqrt(limits.resultPixels / (width * height * (source?.frames ?? 1)));
  return Math.floor(frame.result.width * Math.max(1, Math.min(bySide, byArea)));
}

/** The widths that the parameter Layout comes to. Undefined where others are listed, or `src` would be the only one. */
export function ladderOf(base: Layout, spec: Spec): number[] | undefined {
  const { layout = 'none', widths, densities, format } = spec.recipe;
  if (layout === 'none' || widths || densities || format === 'svg' || format === 'ico') return undefined;
  const { width } = base.frame.result;
  const sourceWidth = atWidth(base, widestWithinLimits(base, spec), spec).frame.result.width;
  const ladder = widthsFor({ layout, width, sourceWidth });
  return ladder.every((each) => each === width) ? undefined : ladder;
}
