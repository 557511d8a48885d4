import type { Anchor } from '../geometry.ts';
import { anchorOf } from '../layout/anchor.ts';
import type { Params } from '../params/table.ts';
import type { Subject } from './subject.ts';

export const anchorFor = ({ recipe, subject }: { recipe: Params; subject: Subject }): Anchor =>
  anchorOf(recipe, subject.text?.isRightToLeft);
