import type { Node } from '@babel/types';
import { lineFinder } from '@imagegen/core';
import { parseCode, spanOf, walk } from '@imagegen/vite/scan/syntax';
import MagicString from 'magic-string';

const FRONT_MATTER = /^[^`]*?^\uFEFF?---(.*?)^---/dms;

/** Adds the place to each call of `getImage()`, and in a component `mark` and the line to each tag. */
export function markPlaces(code: string, file: string, module: string, mark: string): MagicString | undefined {
  const isComponent = file.endsWith('.astro');
  const [start, end] = isComponent ? (FRONT_MATTER.exec(code)?.indices?.[1] ?? [0, 0]) : [0, code.length];
  const lineAt = lineFinder(code);
  const result = new MagicString(code);
  const localNames = new Map<string, string>();

  walk<Node>(parseCode(code, { start, end }), (node, parents) => {
    const parent = parents.at(-1);
    if (node.type === 'ImportSpecifier' && parent?.type === 'ImportDeclaration' && parent.source.value === module) {
      if (node.imported.type === 'Identifier') localNames.set(node.imported.name, node.local.name);
    }
    if (node.type !== 'CallExpression' || node.callee.type !== 'Identifier') return true;
    const [options, more] = node.arguments;
    if (node.callee.name === localNames.get('getImage') && options && !more) {
      const place = JSON.stringify({ file, line: lineAt(spanOf(node).start) });
      const close = spanOf(node).end - 1;
      const hasComma = node.extra?.trailingComma !== undefined;
      result.appendLeft(close, `${hasComma ? '' : ', '}${place}`);
    }
    return true;
  });

  for (const { 0: opening, 1: name, index } of isComponent ? code.matchAll(/<([\w$]+)(?=\s)/g) : []) {
    if (index > end && name === localNames.get('ImageGen'))
      result.appendLeft(index + opening.length, ` ${mark}${lineAt(index)}`);
  }
  return result.hasChanged() ? result : undefined;
}
