import type { Anchor } from '../image/geometry.ts';
import type { Params } from '../params/table.ts';

const positions = { left: 0, top: 0, near: 0, center: 0.5, middle: 0.5, right: 1, bottom: 1, far: 1 };

/** Across, `near` and `far` follow the direction of the text. */
export function anchorOf({ align = 'left', vAlign = 'middle' }: Params, isRightToLeft = false): Anchor {
  const isMirrored = isRightToLeft && (align === 'near' || align === 'far');
  return { x: isMirrored ? 1 - positions[align] : positions[align], y: positions[vAlign] };
}
