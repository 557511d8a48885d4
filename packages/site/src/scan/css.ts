import { TokenType, tokenize } from '@csstools/css-tokenizer';
import { cssEscapes, scanEscaped } from './decoded.ts';
import { mentionsUrl } from './mention.ts';
import { type Reference, type Span, urlIn } from './reference.ts';

/** A string anywhere else, as in `content` or a selector, is not a URL. */
const TAKES_URL = /^(?:url|src|image|(?:-webkit-)?image-set)$/i;

/** Takes a stylesheet or the declarations of a `style` attribute. */
export function scanCss(css: string): Reference[] {
  if (!mentionsUrl(css)) return [];
  const references: Reference[] = [];
  const openFunctions: string[] = [];
  // The tokenizer's own value has replacement characters for an emoji.
  const add = (span: Span): void => {
    // A utility class such as `bg-[url(…)]` is a name, which its selector repeats. The URL is found in that rule.
    if (openFunctions.includes('[')) return;
    if (mentionsUrl(css.slice(span.start, span.end))) references.push(...scanEscaped(css, span, cssEscapes, urlIn));
  };
  for (const token of tokenize({ css })) {
    const [, written, start, last] = token;
    // The end of the text ends a token too.
    const endBefore = (close: string): number => (written.endsWith(close) ? last : last + 1);
    if (token[0] === TokenType.Function) openFunctions.push(token[4].value);
    else if (token[0] === TokenType.OpenParen) openFunctions.push('');
    else if (token[0] === TokenType.OpenSquare) openFunctions.push('[');
    else if (token[0] === TokenType.CloseParen || token[0] === TokenType.CloseSquare) openFunctions.pop();
    else if (token[0] === TokenType.String && TAKES_URL.test(openFunctions.at(-1) ?? '')) {
      add({ start: start + 1, end: endBefore(written.charAt(0)) });
    } else if (token[0] === TokenType.URL) {
      add({ start: start + written.indexOf('(') + 1, end: endBefore(')') });
    }
  }
  return references;
}
