import { attributeScanner } from './attribute.ts';
import { scanEscaped, xmlEscapes } from './decoded.ts';
import { type Reference, type Scanner, scanPart } from './reference.ts';
import { markupTokens } from './tokens.ts';

const CDATA_OR_COMMENT = /<!\[CDATA\[(.*?)\]\]>|<!--.*?-->/dgs;

/** In a feed or a sitemap, an element's text is a value: a URL, or a post's HTML. */
export function scanXml(xml: string, scanValue: Scanner): Reference[] {
  const inSections = [...xml.matchAll(CDATA_OR_COMMENT)].flatMap(({ indices }) => {
    const [start, end] = indices?.[1] ?? [0, 0];
    return scanPart(xml, { start, end }, scanValue);
  });
  // The tokenizer is one for HTML, which has no CDATA.
  const rest = xml.replace(CDATA_OR_COMMENT, (section) => ' '.repeat(section.length));
  const inElements = markupTokens(rest, 'xml').flatMap(({ attributes, end }, index, tokens) => [
    ...attributes.flatMap(({ name, valueSpan }) =>
      scanEscaped(rest, valueSpan, xmlEscapes, attributeScanner(name, scanValue)),
    ),
    ...scanEscaped(rest, { start: end, end: tokens[index + 1]?.start ?? end }, xmlEscapes, scanValue),
  ]);
  return [...inSections, ...inElements];
}
