import { TokenType, tokenize } from '@csstools/css-tokenizer';
import { mentionsHandler } from '@imagegen/core';
import { type Reference, urlIn } from './reference.ts';

/** A string anywhere else, as in `content` or a selector, is not a URL. */
const TAKES_URL = /^(?:url|src|image|(?:-webkit-)?image-set)$/i;

/** Takes a stylesheet or the declarations of a `style` attribute. */
export function scanCss(css: string): Reference[] {
  if (!mentionsHandler(css)) return [];
  const references: Reference[] = [];
  const openFunctions: string[] = [];
  for (const token of tokenize({ css })) {
    const [, written, start, last] = token;
    if (token[0] === TokenType.Function) openFunctions.push(token[4].value);
    else if (token[0] === TokenType.OpenParen) openFunctions.push('');
    else if (token[0] === TokenType.CloseParen) openFunctions.pop();
    else if (token[0] === TokenType.String && TAKES_URL.test(openFunctions.at(-1) ?? '')) {
      references.push(...urlIn(token[4].value, { start: start + 1, end: last }));
    } else if (token[0] === TokenType.URL) {
      references.push(...urlIn(token[4].value, { start: start + written.indexOf('(') + 1, end: last }));
    }
  }
  return references;
}
