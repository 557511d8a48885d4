import type { Anchor } from '../image/geometry.ts';
import { anchorOf } from '../layout/anchor.ts';
import type { Spec } from './spec.ts';

export const anchorFor = ({ recipe, text }: Spec): Anchor => anchorOf(recipe, text?.isRightToLeft);
