import { isUrl, type Reference, type Span, TAG_NAME } from '../scan/reference.ts';
import { type Snippet, scanSnippets } from '../scan/script.ts';
import { Template } from '../scan/template.ts';
import { scanValue } from '../scan/value.ts';
import { AstroSyntax } from './astro-syntax.ts';
import { readCode } from './code.ts';
import { type Finding, findingsOf } from './finding.ts';
import { findInStylesheet } from './stylesheet.ts';

const holds = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

/** The source with a plain value in place of the markup that stands within one expression. */
function asScript(source: string, snippet: Snippet, nested: readonly Span[]): string {
  // Inner markup comes first in the list, so the outer covers it.
  return nested
    .filter((markup) => holds(snippet, markup))
    .reduce((text, { start, end }) => text.slice(0, start) + '0'.padEnd(end - start) + text.slice(end), source);
}

/** Astro hands a component its quoted values as they are written, entities and all. */
function withRawProps(reference: Reference): Reference {
  if (reference.kind !== 'tag') return reference;
  const attributes = reference.attributes.map((attribute) => {
    const value = /^[^=]*=\s*(["'])(.*)\1$/s.exec(attribute.source)?.[2];
    return value === undefined ? attribute : { ...attribute, literal: { value } };
  });
  return { ...reference, attributes };
}

export function findInAstro(source: string): Finding[] {
  const { elements, code, nested } = new AstroSyntax(source);
  const contentsOf = (name: string): Span[] => elements.flatMap((each) => (each.name === name && each.content) || []);
  const scripts = [...code, ...contentsOf('script')];
  const inAttributes = elements.flatMap(({ attributes }) => attributes.flatMap(({ parts }) => parts));
  const hasMarkup = (snippet: Snippet): boolean => nested.some((markup) => holds(snippet, markup));
  const plain = [...scripts, ...inAttributes.filter(({ isExpression }) => isExpression)].filter(
    (each) => !hasMarkup(each),
  );
  const { findings, componentName, withoutImport } = readCode(source, plain);

  const template = new Template(withoutImport, 'jsx');
  for (const { name, attributes, ...span } of elements) {
    // An `ImageGen` that does not come from us is the site's own.
    template.addElement(name === componentName ? TAG_NAME : '', span, attributes);
  }
  for (const snippet of scripts.filter((each) => !hasMarkup(each))) template.addCode(snippet);
  const aroundMarkup = code
    .filter(hasMarkup)
    .flatMap((snippet) =>
      scanSnippets(asScript(source, snippet, nested), [snippet], scanValue).references.filter(isUrl),
    );

  return [
    ...findings,
    ...findingsOf([...template.references().map(withRawProps), ...aroundMarkup], source, true),
    ...contentsOf('style').flatMap((span) => findInStylesheet(source, span)),
  ];
}
