// The engine knows an imported picture by a name with a token in it. People see its path from the root instead.
import { realpathSync } from 'node:fs';
import { describePlace, type Engine, joinQuery, splitQuery } from '@imagegen/core';
import { queryIn } from '@imagegen/core/explain/explain';
import type { Section, Snippets } from '@imagegen/core/explain/shown';

/** Paths by names. */
export function importedPictures({ sources, settings }: Engine): Map<string, string> {
  const root = realpathSync(settings.root);
  const pathOf = (file: string): string => describePlace({ file }, root).replace(/^(?!\.\.\/)/, './');
  return new Map([...sources.imports.files].map(([name, file]) => [name, pathOf(file)]));
}

function replaceValues(query: string, others: ReadonlyMap<string, string>): string {
  const pairs = splitQuery(query);
  if (!pairs.some(({ value }) => others.has(value))) return query;
  return joinQuery(pairs.map(({ name, value }) => ({ name, value: others.get(value) ?? value })));
}

export const withPaths = (query: string, engine: Engine): string => replaceValues(query, importedPictures(engine));

export const withImportNames = (query: string, engine: Engine): string =>
  replaceValues(query, new Map([...importedPictures(engine)].map(([name, path]) => [path, name])));

export function shownSections(sections: readonly Section[], engine: Engine): Section[] {
  const paths = importedPictures(engine);
  return sections.map(({ title, rows }) => ({
    title,
    rows: rows.map((row) => ({ ...row, value: paths.get(row.value) ?? row.value })),
  }));
}

/** An imported picture has no URL that a build would find, so the import form stands in its place. */
export function shownSnippets(snippets: Snippets, engine: Engine): Snippets {
  const pairs = splitQuery(queryIn(snippets.url));
  const file = importedPictures(engine).get(pairs.find(({ name }) => name === 'image')?.value ?? '');
  const query = withPaths(joinQuery(file ? pairs.filter(({ name }) => name !== 'image') : pairs), engine);
  // From the root, it can be pasted into any file.
  const url = file
    ? `${file.replace(/^\.\//, '/')}?${query}${query && '&'}imagegen`
    : snippets.url.replace(/\?.*/s, () => `?${query}`);
  return { ...snippets, url };
}
