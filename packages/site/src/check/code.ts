// What only scripts hold: imports of pictures, and uses of `imagegen/components`.
import type { CallExpression, Node } from '@babel/types';
import type { Props } from '@imagegen/core';
import { parseImport } from '../imports.ts';
import type { Span } from '../scan/reference.ts';
import type { Snippet } from '../scan/script.ts';
import { literalOf, parseCode, spanOf, walk } from '../scan/syntax.ts';
import { blank, computedAt, type Finding } from './finding.ts';

const COMPONENTS = 'imagegen/components';

interface CodeFindings {
  findings: Finding[];
  /** What the file calls our component, if it imports it. */
  componentName: string | undefined;
  /** The source without that import, which the scanners would take for an `ImageGen` of the file's own. */
  withoutImport: string;
}

function literalProps(node: Node | undefined): Props | undefined {
  return node?.type === 'ObjectExpression' ? (literalOf(node)?.value as Props | undefined) : undefined;
}

function importFinding(specifier: Node, source: string): Finding[] {
  const span = spanOf(specifier);
  const value = literalOf(specifier)?.value;
  if (typeof value === 'string')
    return parseImport(value) ? [{ kind: 'import', start: span.start, specifier: value }] : [];
  return /[?&]imagegen\b/.test(source.slice(span.start, span.end)) ? [computedAt(source, span)] : [];
}

function callFinding(call: CallExpression, source: string, localNames: ReadonlyMap<string, string>): Finding[] {
  const [first] = call.arguments;
  const span = spanOf(call);
  const callee = source.slice(span.start, spanOf(call.callee).end);
  if (callee === 'import') return first ? importFinding(first, source) : [];
  if (callee === 'import.meta.glob') {
    return /[?&]imagegen\b|\bimagegen['"]?\s*:/.test(source.slice(span.start, span.end))
      ? [computedAt(source, span)]
      : [];
  }
  if (callee === localNames.get('getInfo')) {
    const image = first && literalOf(first)?.value;
    return [typeof image === 'string' ? { kind: 'info', start: span.start, image } : computedAt(source, span)];
  }
  if (callee !== localNames.get('getImage')) return [];
  const parameters = literalProps(first);
  return [parameters ? { kind: 'call', start: span.start, parameters } : computedAt(source, span)];
}

/** Takes all the scripts of one file. */
export function readCode(source: string, snippets: readonly Snippet[]): CodeFindings {
  const trees = snippets.map((snippet) => parseCode(source, snippet, snippet.isExpression));
  const localNames = new Map<string, string>();
  const imports: Span[] = [];
  walk<Node>(trees, (node) => {
    if (node.type !== 'ImportDeclaration' || node.source.value !== COMPONENTS) return true;
    imports.push(spanOf(node));
    for (const each of node.specifiers) {
      if (each.type === 'ImportSpecifier' && 'name' in each.imported)
        localNames.set(each.imported.name, each.local.name);
    }
    return false;
  });

  const findings: Finding[] = [];
  walk<Node>(trees, (node) => {
    if (node.type === 'CallExpression') findings.push(...callFinding(node, source, localNames));
    else if ('source' in node && node.source) findings.push(...importFinding(node.source, source));
    return true;
  });
  const withoutImport = imports.reduce(
    (text, { start, end }) => text.slice(0, start) + blank(text.slice(start, end)) + text.slice(end),
    source,
  );
  return { findings, componentName: localNames.get('ImageGen'), withoutImport };
}
