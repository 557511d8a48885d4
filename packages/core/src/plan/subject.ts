import { ImageGenError } from '../errors.ts';
import { enforceLimit } from '../limits.ts';
import { once } from '../once.ts';
import { splitAtFields } from '../params/fields.ts';
import type { ParsedRequest } from '../params/request.ts';
import type { Params } from '../params/table.ts';
import type { Source } from '../sources/probe.ts';
import { findOverlay, findSource, type RequestScope } from '../sources/resolve.ts';
import type { PreparedText, prepareText as typeset } from '../text/typeset.ts';

/** What a result shows: a picture, a text, or both. It has neither only beneath layers, or as a layer that is a box. */
export interface Subject {
  source: Source | undefined;
  text: PreparedText | undefined;
  overlay: Source | undefined;
}

/** Shows that the handler is there. */
const GREETING = 'Hello, World!';

// Fonts and shaping are slow to load, so a site without text never does.
const loadTypesetting = once(() => import('../text/typeset.ts'));

export const prepareText: typeof typeset = async (text, recipe, scope, fields) => {
  const parts = fields ? splitAtFields(text) : [text];
  const length = parts.reduce(
    (sum, part) => sum + [...(typeof part === 'string' ? part : (fields?.[part.field]?.value ?? ''))].length,
    0,
  );
  enforceLimit(scope.settings.limits, 'textLength', length, 'The number of characters in Text');
  return (await loadTypesetting()).prepareText(text, recipe, scope, fields);
};

export async function findSubject(recipe: Params, request: ParsedRequest, scope: RequestScope): Promise<Subject> {
  const { image, text, layers } = recipe;
  const isFromCode = request.isObject || scope.context.tag !== undefined;
  // AltImage stands in for a picture that was meant to be there, and not behind every text.
  const meansPicture = image !== undefined || request.hasEmptyImage || (isFromCode && text === undefined);
  const source = meansPicture ? await findSource(recipe, scope) : undefined;
  const isMissed = meansPicture && !source && !layers;
  if (isMissed && text === undefined) {
    throw new ImageGenError('no-image', 'The request names no image.', {
      hint: 'Give Image (not `src`) a path, or give Text. If Image may be empty, give AltImage too.',
    });
  }
  if (isMissed) scope.warn('empty-image', 'Image is empty, so the text is drawn alone.');

  const overlay = await findOverlay(recipe, scope);
  if (!source && !layers) return { source, overlay, text: await prepareText(text ?? GREETING, recipe, scope) };
  return { source, overlay, text: text === undefined ? undefined : await prepareText(text, recipe, scope) };
}
