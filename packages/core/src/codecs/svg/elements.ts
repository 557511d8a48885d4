import type { Element } from '@xmldom/xmldom';
import { childrenOf } from '../xml.ts';

const XLINK = 'http://www.w3.org/1999/xlink';

/** The element and all below it, in the order of the file. */
export function elementsIn(root: Element, found: Element[] = []): Element[] {
  found.push(root);
  for (const child of childrenOf(root)) elementsIn(child, found);
  return found;
}

export const hrefOf = (element: Element): string =>
  (element.getAttribute('href') ?? element.getAttributeNS(XLINK, 'href') ?? '').trim();

export function setHref(element: Element, href: string): void {
  element.removeAttributeNS(XLINK, 'href');
  element.setAttribute('href', href);
}

/** A new element for the same document. */
export function create(
  { ownerDocument, namespaceURI }: Element,
  name: string,
  attributes: Record<string, string | number> = {},
): Element {
  if (!ownerDocument) throw new Error('an element has no document');
  const element = ownerDocument.createElementNS(namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  return element;
}

/** Moving them would be slow, as the old parent lists its children anew after each one. */
export function copyChildren(from: Element, to: Element): void {
  for (const child of Array.from(from.childNodes)) to.appendChild(child.cloneNode(true));
}
