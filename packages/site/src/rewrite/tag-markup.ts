import { type Attributes, type ImageElement, takesProp } from '@imagegen/core';
import { escapeUTF8 } from 'entities';
import type { Dialect, Span, TagAttribute, TagReference } from '../scan/reference.ts';

export interface Edit extends Span {
  text: string;
}

const jsxNames: Record<string, string> = { srcset: 'srcSet', fetchpriority: 'fetchPriority' };

/** Svelte reads a brace as code, JSX folds line breaks, and a page's own encoding may have nothing beyond ASCII. */
const NOT_PLAIN = /[^ -~]|\{/gu;

const quoted = (value: unknown): string =>
  `"${escapeUTF8(String(value)).replace(NOT_PLAIN, (character) => `&#${character.codePointAt(0)};`)}"`;

function printed(attributes: Attributes, dialect: Dialect): string {
  return Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => ` ${(dialect === 'jsx' && jsxNames[name]) || name}=${quoted(value)}`)
    .join('');
}

/** The tag's `style` with the placeholder, in the way that each language merges styles. */
function styleWith(background: string, dialect: Dialect, own: TagAttribute | undefined): string {
  const declaration = `background:${background}`;
  if (typeof own?.literal?.value === 'string') return `style=${quoted(`${declaration};${own.literal.value}`)}`;
  if (dialect === 'jsx')
    return `style={{ background: ${JSON.stringify(background)}, ...(${own?.expression ?? '{}'}) }}`;
  return `${dialect === 'svelte' ? `style:background=${quoted(background)}` : `style=${quoted(declaration)}`} ${own?.source ?? ''}`;
}

/** These decide whether, and how often, the whole element is there. */
const OUTERMOST = /^(?:key|slot|v-(?:if|else|else-if|for|show))$/;
const RESERVED = /^src(?:set)?$/i;

/** Turns the tag into `<img>` or `<picture>`. Attributes that are not ours stay where they are, source map and all. */
export function tagEdits(tag: TagReference, { img, sources, background }: ImageElement, isXhtml: boolean): Edit[] {
  const { dialect, attributes } = tag;
  const own = (name: string): TagAttribute | undefined => attributes.find((each) => each.name.toLowerCase() === name);
  const unlessOwn = (all: Attributes): Attributes =>
    Object.fromEntries(Object.entries(all).filter(([name]) => takesProp(name) || RESERVED.test(name) || !own(name)));
  const close = dialect === 'html' && !isXhtml ? '>' : ' />';

  const isPicture = sources.length > 0;
  const outermost = isPicture ? attributes.filter(({ name }) => OUTERMOST.test(name)) : [];
  const ownSizes = own('sizes') ? ` ${own('sizes')?.source}` : '';
  const sourceTags = sources.map(
    ({ type, ...source }) => `<source${printed({ type, ...unlessOwn(source) }, dialect)}${ownSizes}${close}`,
  );
  const picture = isPicture
    ? `<picture${outermost.map(({ source }) => ` ${source}`).join('')}>${sourceTags.join('')}`
    : '';
  const style = background ? ` ${styleWith(background, dialect, own('style'))}`.trimEnd() : '';

  const isRemoved = (attribute: TagAttribute): boolean =>
    takesProp(attribute.name) ||
    RESERVED.test(attribute.name) ||
    outermost.includes(attribute) ||
    (style !== '' && attribute === own('style'));
  // The white space before an attribute goes with it.
  const removals = attributes.flatMap((attribute, index) =>
    isRemoved(attribute) ? [{ start: (attributes[index - 1] ?? tag).end, end: attribute.end, text: '' }] : [],
  );

  const { encode = (markup: string): string => markup } = tag;
  return [
    { start: tag.start, end: tag.end, text: encode(`${picture}<img${printed(unlessOwn(img), dialect)}${style}`) },
    ...removals,
    { ...tag.tail, text: encode(isPicture ? `${close}</picture>` : close) },
  ];
}
