import { anchorOf } from '../layout/anchor.ts';
import { fitMode } from '../layout/picture.ts';
import type { Source } from '../sources/probe.ts';
import { type Filling, fill, type Situation } from './defaults.ts';

function cropFromCenter(filling: Filling): void {
  const { recipe } = filling;
  if (fitMode(recipe) === 'stretch' && recipe.constrain === undefined) {
    if (recipe.crop) recipe.coversBox = true;
    else fill(filling, 'crop', 'resize', 'modern');
  }
  const isCut = recipe.crop === 'noresize' || (fitMode(recipe) === 'cover' && recipe.crop !== 'smart');
  // By Focus, as Align would move text and overlay too.
  if (isCut && !recipe.focus && !recipe.align) fill(filling, 'focus', `0.5,${anchorOf(recipe).y}`, 'modern');
}

/** Fills what is still open with the habits of `modern`, but for the format, which waits for the size. */
export function addHabits(filling: Filling, source: Source | undefined, situation: Situation): void {
  const { recipe } = filling;
  if (situation.use === 'element' && !recipe.layout) fill(filling, 'layout', 'constrained', 'modern');
  if (!source) return;
  cropFromCenter(filling);
  // A card has its size, however small its photo is.
  if (recipe.layers && situation.imageClass?.params.width && situation.imageClass.params.height) return;
  if (source.format !== 'svg' && recipe.allowUpsizing === undefined) fill(filling, 'allowUpsizing', 'false', 'modern');
}
