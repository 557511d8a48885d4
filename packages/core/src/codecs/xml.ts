import { DOMParser, type Element } from '@xmldom/xmldom';

/** Comments are matched too, as one may hold a DOCTYPE's words. */
const PROLOG = /<!--.*?-->|<\?.*?\?>|(<!DOCTYPE[^[>]*(?:\[.*?\]\s*)?>)|<|$/gs;
const ENTITY = /<!ENTITY\s+([\w.-]+)\s+(?:"([^"]*)"|'([^']*)')/g;

/** What entities may add to a file, so that a few lines cannot fill the memory. */
const MAX_EXPANSION = 10_000_000;
const MAX_DEPTH = 8;

/** Illustrator names its namespaces and styles in the DOCTYPE. An entity that points to a file is never read. */
function withoutDoctype(xml: string): string {
  for (const { 0: found, 1: doctype, index } of xml.matchAll(PROLOG)) {
    if (found.length <= 1) break;
    if (!doctype) continue;
    const entities = new Map(
      Array.from(doctype.matchAll(ENTITY), ([, name, double, single]) => [name, double ?? single]),
    );
    let room = MAX_EXPANSION;
    const expand = (text: string, depth: number): string =>
      text.replace(/&([\w.-]+);/g, (reference, name: string) => {
        const value = entities.get(name);
        if (value === undefined) return reference;
        room -= value.length + 1;
        if (room < 0 || depth > MAX_DEPTH) throw new Error('its entities are too long');
        return expand(value, depth + 1);
      });
    return expand(xml.slice(index + doctype.length), 0);
  }
  return xml;
}

/** The root element. It throws for anything that is not well formed. */
export function parseDocument(xml: string): Element {
  const onError = (_level: string, message: string): void => {
    if (!message.includes('replacement character')) throw new Error(message);
  };
  const { documentElement } = new DOMParser({ onError, locator: false }).parseFromString(
    withoutDoctype(xml),
    'text/xml',
  );
  if (!documentElement) throw new Error('it has no element');
  return documentElement;
}

export function childrenOf(parent: Element): Element[] {
  const children: Element[] = [];
  for (let node = parent.firstChild; node; node = node.nextSibling) {
    if (node.nodeType === node.ELEMENT_NODE) children.push(node as Element);
  }
  return children;
}
