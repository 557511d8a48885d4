import path from 'node:path';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { type Language, languageOf } from '../scan/language.ts';
import { mayHoldReference } from '../scan/mention.ts';
import type { Span } from '../scan/reference.ts';
import { scan } from '../scan/scan.ts';
import { markupTokens } from '../scan/tokens.ts';
import { scanYaml } from '../scan/yaml.ts';
import { findInAstro } from './astro.ts';
import { readCode } from './code.ts';
import { type Finding, findingsOf } from './finding.ts';
import {
  findInContentCache,
  findInRazor,
  findInServerCode,
  findInWebForms,
  findInXslt,
  isContentCache,
} from './server-templates.ts';
import { findInStylesheet } from './stylesheet.ts';

type Finder = (source: string) => Finding[] | Promise<Finding[]>;

const findInYaml = (yaml: string): Finding[] => findingsOf(scanYaml(yaml), yaml);

function contentsOf(element: string, markup: string): Span[] {
  return markupTokens(markup, 'html').flatMap(({ type, name, end }, index, tokens) =>
    type === 'start' && name === element ? { start: end, end: tokens[index + 1]?.start ?? markup.length } : [],
  );
}

/** To a parser of plain Markdown, the imports of MDX are paragraphs, and those of its code samples are not. */
function mdxImports(source: string): Span[] {
  return fromMarkdown(source)
    .children.map(({ position }) => ({ start: position?.start.offset ?? 0, end: position?.end.offset ?? 0 }))
    .filter(({ start, end }) => /^(?:import|export)\s/.test(source.slice(start, end)));
}

function scriptsIn(source: string, language: Language): Span[] {
  if (language === 'script') return [{ start: 0, end: source.length }];
  if (language === 'mdx') return mdxImports(source);
  return /^(?:html|vue|svelte)$/.test(language) ? contentsOf('script', source) : [];
}

/** What the build's scanners find, and what a build meets only once Astro or Sass has been through the file. */
async function findWithScanner(source: string, language: Language, file: string): Promise<Finding[]> {
  const { findings, componentName, withoutImport } = readCode(source, scriptsIn(source, language));
  const references = mayHoldReference(source) ? await scan(withoutImport, language, file) : [];
  return [
    ...findings,
    ...findingsOf(references, source, componentName !== undefined),
    ...(language === 'vue' ? contentsOf('style', source).flatMap((span) => findInStylesheet(source, span)) : []),
  ];
}

const ownFinders: [RegExp, Finder][] = [
  [/^\.astro$/, findInAstro],
  [/^\.(?:s[ac]ss|less)$/, findInStylesheet],
  [/^\.ya?ml$/, findInYaml],
  [/^\.(?:cs|vb)html$/, findInRazor],
  [/^\.(?:master|as[pc]x)$/, findInWebForms],
  [/^\.(?:cs|vb|ashx)$/, findInServerCode],
  [/^\.xslt?$/, findInXslt],
];

/** Undefined for a kind of file that holds no references. */
export function finderFor(file: string): Finder | undefined {
  if (isContentCache(file)) return findInContentCache;
  const language = languageOf(file);
  if (language) return (source) => findWithScanner(source, language, file);
  return ownFinders.find(([extension]) => extension.test(path.extname(file).toLowerCase()))?.[1];
}
