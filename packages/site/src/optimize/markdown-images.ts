import { findParamKey, type Props, parseHandlerUrl, splitQuery } from '@imagegen/core';
import { findInSite, parseImport } from '../imports.ts';
import type { Session } from '../session.ts';
import { type Element, elementsOf, quoted, withTags } from './elements.ts';

function parametersOf(src: string, file: string, { engine }: Session): Props | undefined {
  const [url, imported] = [parseHandlerUrl(src), parseImport(src)];
  if (url) {
    // An absolute URL has to stay one.
    if (url.origin) return undefined;
    const pairs = splitQuery(url.query);
    // A tag would read these otherwise than a URL does.
    const isPlain =
      !url.query.includes('#') && pairs.every(({ name, withPlus }) => withPlus === undefined || /^text$/i.test(name));
    return isPlain ? Object.fromEntries(pairs.map(({ name, value }) => [name, value])) : undefined;
  }
  const source = imported && findInSite(imported.specifier, file, engine.settings);
  return source ? { ...imported.parameters, image: engine.sources.imports.admit(source) } : undefined;
}

function tagOf(html: string, { token, attributes }: Element, file: string, session: Session): string | undefined {
  const entries = Object.entries(parametersOf(attributes.get('src') ?? '', file, session) ?? {});
  // As a URL, a faulty one gets its own warning.
  if (entries.length === 0 || !entries.every(([name]) => findParamKey(name))) return undefined;
  const { class: imageClass = false, ...parameters } = Object.fromEntries(
    entries.map(([name, value]) => [findParamKey(name), value]),
  );
  const ours = Object.entries({ ...parameters, imageClass }).map(([name, value]) => `${name}=${quoted(value)}`);
  const kept = token.attributes.filter(
    ({ name }) => name !== 'src' && name !== 'data-imagegen' && (name === 'class' || !findParamKey(name)),
  );
  return `<ImageGen ${[...ours, ...kept.map(({ start, end }) => html.slice(start, end))].join(' ')}>`;
}

/** Makes a tag of each image that Markdown has marked as one of ours, so that it gets what a tag gets. */
export function markdownImagesAsTags(html: string, file: string, session: Session): string {
  const marked = elementsOf(html).filter(
    ({ name, attributes }) => name === 'img' && attributes.get('data-imagegen') === 'markdown',
  );
  const tags = marked.flatMap((element) => {
    const tag = tagOf(html, element, file, session);
    return tag === undefined ? [] : [[element, tag] as const];
  });
  return withTags(html, new Map(tags));
}
