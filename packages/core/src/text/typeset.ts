// The way into this folder for planning. It is imported only when a request has text.

import { describeSize, grow, type Size } from '../geometry.ts';
import { innerBox, maximumOf } from '../layout/box.ts';
import type { Params } from '../params/table.ts';
import type { InputFile } from '../sources/probe.ts';
import type { RequestScope } from '../sources/resolve.ts';
import { areaToFill, type Block, placeBlock, setBlock } from './block.ts';
import { FontPicker } from './fonts/picker.ts';
import type { Lettering } from './lettering.ts';
import { DEFAULT_STYLE, readMarkup, restyled } from './markup.ts';
import { type Paragraph, paragraphsOf, SOFT_HYPHEN } from './paragraphs.ts';

export interface SetText {
  lettering: Lettering;
  /** The pixels that are visited to fill it. */
  area: number;
}

/** A text with its fonts found, ready for a box. */
export interface PreparedText {
  /** Without markup, and on one line. */
  words: string;
  fonts: InputFile[];
  /** Of the first paragraph. */
  isRightToLeft: boolean;
  /** Sets it on a picture of this size, or else in a box of its own. Text that does not fit is left out. */
  layOut(picture?: Size): { box: Size; text: SetText | undefined };
}

/** The sides that Width and Height do not give follow the text. */
function setAlone(paragraphs: readonly Paragraph[], recipe: Params): { block: Block; box: Size } {
  const given = innerBox(recipe);
  const room = recipe.width ? given.width : Math.max(1, grow(maximumOf(recipe), -(recipe.border ?? 0)).width);
  const block = setBlock(paragraphs, room, recipe);
  // A letter that is wider than MaxWidth keeps its room, and the result is scaled down.
  const width = block.inkWidth <= room ? Math.min(block.width, room) : block.width;
  return { block, box: { width: recipe.width ? room : width, height: recipe.height ? given.height : block.height } };
}

export async function prepareText(text: string, recipe: Params, scope: RequestScope): Promise<PreparedText> {
  const { limits } = scope.settings;
  const base = restyled(DEFAULT_STYLE, recipe);
  const spans = recipe.markup === false ? [{ text, style: base }] : readMarkup(text, base, scope.config, limits);
  const picker = new FontPicker(scope);
  const paragraphs = await paragraphsOf(spans, recipe, picker, limits);
  picker.warnOfMissing();

  const lines = paragraphs.map(({ graphemes }) => graphemes.map((each) => each.text).join(''));
  const words = lines.join(' ').replaceAll(SOFT_HYPHEN, '').replace(/\s+/g, ' ').trim();
  if (!words) {
    scope.warn('no-text', 'Text has nothing to show once its tags are read. To draw it as it is, add Markup=false.');
  }

  const layOut: PreparedText['layOut'] = (picture) => {
    const { block, box } = picture
      ? { block: setBlock(paragraphs, picture.width, recipe), box: picture }
      : setAlone(paragraphs, recipe);
    if (block.inkWidth > box.width || block.height > box.height) {
      const sizes = `It needs ${describeSize(block)} pixels, and has ${describeSize(box)}.`;
      scope.warn('text-too-large', `The text does not fit, so it is left out. ${sizes} Use a smaller FontSize.`);
      return { box, text: undefined };
    }
    return { box, text: { lettering: placeBlock(block, box, recipe), area: areaToFill(block) } };
  };
  return { words, fonts: picker.files, isRightToLeft: paragraphs[0]?.isRightToLeft ?? false, layOut };
}
