import { atSide, fits, type Size, sameSize, sizeOf } from '../image/geometry.ts';
import type { PictureLayout } from '../layout/picture.ts';
import type { Source } from '../sources/probe.ts';

/** The commonest width for the largest candidate, and its half. */
const STAGE_WIDTHS = [1920, 960];

/** Scaling by a little blurs most, so a stage is passed only on the way to a size well below it. */
const MAX_SHARE = 0.7;

/**
 * The sizes that a candidate of Widths is scaled through. They follow from the source and the candidate alone, so
 * candidates can share one decode, and yet none depends on which others there are.
 */
export function stagesTo({ scaled, region }: PictureLayout, source: Source): Size[] | undefined {
  if (region || source.format === 'svg') return undefined;
  const [first = sizeOf(source), ...smaller] = [
    ...(source.width > Math.max(...STAGE_WIDTHS) ? [] : [sizeOf(source)]),
    ...STAGE_WIDTHS.filter((width) => width < source.width).map((width) => atSide(source, 'width', width)),
  ];
  if (!fits(scaled, first)) return undefined;
  const isPassed = (stage: Size): boolean =>
    sameSize(scaled, stage) || fits(scaled, { width: stage.width * MAX_SHARE, height: stage.height * MAX_SHARE });
  return [first, ...smaller.filter(isPassed)];
}
