import type { ClassOutcome } from '../config/recipe.ts';
import type { Warn } from '../errors/errors.ts';
import { displayName, type ParamKey, type Params } from '../params/table.ts';

/** Parameters that answer the same question. Where both come from one place, the first wins. */
const conflicts: readonly (readonly [ParamKey, ParamKey])[] = [
  ['widths', 'densities'],
  ['formats', 'format'],
];

/** The recipe with one of each pair left. A request that its class lets through wins over that class. */
export function resolveConflicts({ recipe, locked }: ClassOutcome, request: Params, warn: Warn): Params {
  const settled = { ...recipe };
  const isAsked = (key: ParamKey): boolean => request[key] !== undefined && !locked.includes(key);
  for (const [first, second] of conflicts) {
    if (recipe[first] === undefined || recipe[second] === undefined) continue;
    delete settled[isAsked(second) && !isAsked(first) ? first : second];
    const isEcho = second === 'format' && recipe.format === recipe.formats?.at(-1);
    if (isAsked(first) === isAsked(second) && !isEcho) {
      warn(
        'unused-parameter',
        `${displayName(second)} is ignored beside ${displayName(first)}. Give only one of them.`,
      );
    }
  }
  return settled;
}

/** `recipe` has its defaults, as one of them may be the crop that Focus steers. */
export function warnOfIdleFocus(recipe: Params, { locked }: ClassOutcome, request: Params, warn: Warn): void {
  const hasCrop = recipe.crop === 'resize' || recipe.crop === 'noresize' || recipe.coversBox;
  if (!request.focus || locked.includes('focus') || hasCrop) return;
  warn('unused-parameter', 'Focus is ignored. It works with crop=resize and crop=noresize.');
}
