import type { JSXAttribute, JSXElement, Node } from '@babel/types';
import { attributeScanner } from './attribute.ts';
import { codeOf, computedBy } from './computed.ts';
import { htmlEscapes, scanEscaped } from './decoded.ts';
import { type Reference, type Scanner, TAG_NAME, type TagAttribute, type TagReference } from './reference.ts';
import { literalOf, spanOf } from './syntax.ts';

/** A quoted value in JSX has HTML's escapes, not a script's. */
export function scanJsxAttribute({ name, value }: JSXAttribute, source: string, scanValue: Scanner): Reference[] {
  if (!value) return [];
  const { start, end } = spanOf(value);
  const scanner = attributeScanner(codeOf(name, source), scanValue);
  return scanEscaped(source, { start: start + 1, end: end - 1 }, htmlEscapes, scanner);
}

export function jsxTag(element: JSXElement, parent: Node | undefined, source: string): TagReference[] {
  const { name, attributes } = element.openingElement;
  if (name.type !== 'JSXIdentifier' || name.name !== TAG_NAME) return [];
  const read = attributes.map((attribute): TagAttribute => {
    const written = { ...spanOf(attribute), source: codeOf(attribute, source) };
    if (attribute.type === 'JSXSpreadAttribute') return { ...written, name: '...', literal: undefined };
    const { value } = attribute;
    const node = value?.type === 'JSXExpressionContainer' ? value.expression : undefined;
    return {
      ...written,
      name: codeOf(attribute.name, source),
      literal: value ? literalOf(value) : { value: true },
      computed: node && computedBy(node, codeOf(node, source), source),
    };
  });
  const { start, end } = spanOf(element);
  const nameEnd = spanOf(name).end;
  const tail = { start: read.at(-1)?.end ?? nameEnd, end };
  const isChild = parent?.type === 'JSXElement' || parent?.type === 'JSXFragment';
  return [{ kind: 'tag', dialect: 'jsx', start, end: nameEnd, attributes: read, tail, isChild }];
}

/** Whether this node imports or defines an `ImageGen` of the file's own. */
export function bindsTagName(node: Node, parent: Node | undefined): boolean {
  if (node.type !== 'Identifier' || node.name !== TAG_NAME || !parent) return false;
  if (parent.type.startsWith('Import')) return 'local' in parent && parent.local === node;
  if (parent.type === 'ObjectProperty') return parent.value === node;
  return ('id' in parent && parent.id === node) || 'params' in parent;
}
