import { escapeUTF8 } from 'entities';
import { type MarkupToken, markupTokens } from '../scan/tokens.ts';

export interface Element {
  token: MarkupToken;
  name: string;
  attributes: Map<string, string>;
  parent: Element | undefined;
  /** The number of characters that a visitor reads before it. */
  textBefore: number;
  /** Of a `<style>` or a `<script>`. */
  content: string;
}

const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;

export const ancestorsOf = ({ parent }: Element): Element[] => {
  const ancestors: Element[] = [];
  for (let each = parent; each; each = each.parent) ancestors.push(each);
  return ancestors;
};

/** The elements of a page, in order. One whose end tag is left out ends with its parent, or at the next of its kind. */
export function elementsOf(html: string): Element[] {
  const tokens = markupTokens(html, 'html');
  const elements: Element[] = [];
  const open: Element[] = [];
  let textBefore = 0;
  for (const [index, token] of tokens.entries()) {
    const { type, name } = token;
    const content = html.slice(token.end, tokens[index + 1]?.start);
    const isCode = type === 'start' && /^(?:script|style|title)$/.test(name);
    const ended = type === 'end' || (/^(?:p|li|td|option)$/.test(name) && open.at(-1)?.name === name);
    const closed = ended ? open.findLastIndex((each) => each.name === name) : -1;
    if (closed !== -1) open.length = closed;
    if (type === 'start') {
      const attributes = new Map(token.attributes.map((each) => [each.name, each.value]));
      const element = { token, name, attributes, parent: open.at(-1), textBefore, content: isCode ? content : '' };
      elements.push(element);
      if (!VOID.test(name) && html[token.end - 2] !== '/') open.push(element);
    }
    if (!isCode && !open.some((each) => each.name === 'nav')) textBefore += content.trim().length;
  }
  return elements;
}

/** Null removes an attribute. */
export type Changes = Record<string, string | number | null | undefined>;

/** A page's encoding may have nothing beyond ASCII. */
export const quoted = (value: unknown): string =>
  `"${escapeUTF8(String(value)).replace(/[^\s -~]/gu, (character) => `&#${character.codePointAt(0)};`)}"`;

/** The element's start tag with these attributes set. All others stay as they are written. */
export function changedTag(html: string, { token }: Element, changes: Changes): string {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined && value !== null);
  const kept = token.attributes
    .filter(({ name }) => changes[name] === undefined)
    .map(({ start, end }) => html.slice(start, end));
  const close = /["'\s]\/>$/.test(html.slice(token.start, token.end)) ? ' />' : '>';
  return `<${token.name} ${[...given.map(([name, value]) => `${name}=${quoted(value)}`), ...kept].join(' ')}${close}`;
}

export function withTags(html: string, tags: ReadonlyMap<Element, string>): string {
  let [result, done] = ['', 0];
  for (const [{ token }, tag] of [...tags].sort(([a], [b]) => a.token.start - b.token.start)) {
    result += html.slice(done, token.start) + tag;
    done = token.end;
  }
  return result + html.slice(done);
}
