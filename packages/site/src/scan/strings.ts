// What a script does with its strings, as far as that shows within one file.
import type { Node } from '@babel/types';
import { isProse } from './attribute.ts';
import type { Span } from './reference.ts';
import { spanOf, walk } from './syntax.ts';

/** Text between quotes, or an expression. */
export interface Part extends Span {
  expression?: Node;
}

const isSum = (node: Node): boolean => node.type === 'BinaryExpression' && node.operator === '+';

/** A chain nests to the left, once for each `+`, and a compiled template has thousands. */
function termsOf(sum: Node): Node[] {
  const terms: Node[] = [];
  let rest = sum;
  for (; rest.type === 'BinaryExpression' && isSum(rest); rest = rest.left) terms.push(rest.right);
  return [rest, ...terms.reverse()];
}

/** Whether this is a string, a template or a chain of `+` that is not part of a longer chain. */
export const isWholeText = (node: Node, parent: Node | undefined): boolean =>
  (isSum(node) || node.type === 'StringLiteral' || node.type === 'TemplateLiteral') && !(parent && isSum(parent));

/** The parts of a string, a template or a chain of `+`, in order. */
export function partsOf(node: Node): Part[] {
  const { start, end } = spanOf(node);
  if (node.type === 'StringLiteral') return [{ start: start + 1, end: end - 1 }];
  if (isSum(node)) return termsOf(node).flatMap(partsOf);
  if (node.type !== 'TemplateLiteral') return [{ start, end, expression: node }];
  return node.quasis.flatMap((quasi, index) => {
    const expression = node.expressions[index];
    return expression ? [spanOf(quasi), { ...spanOf(expression), expression }] : [spanOf(quasi)];
  });
}

/** The last name of `url`, `this.url` or `urls.hero`. */
function nameOf(node: Node | undefined): string | undefined {
  if (node?.type === 'Identifier' || node?.type === 'JSXIdentifier') return node.name;
  return node?.type === 'MemberExpression' && !node.computed ? nameOf(node.property) : undefined;
}

const calleeOf = (node: Node): string => (node.type === 'CallExpression' && nameOf(node.callee)) || '';

/** The variable or property that a value is stored in. */
export function storedAs(parents: readonly Node[]): string | undefined {
  const parent = parents.findLast(({ type }) => !/^(TS|Conditional|Logical|New)/.test(type));
  if (parent?.type === 'VariableDeclarator') return nameOf(parent.id);
  if (parent?.type === 'AssignmentExpression' || parent?.type === 'AssignmentPattern') return nameOf(parent.left);
  return parent?.type === 'ObjectProperty' || parent?.type === 'ClassProperty' ? nameOf(parent.key) : undefined;
}

/** Members that make another URL out of the one they are used on. */
const EDITING_MEMBER = /^(?:concat|replace|replaceAll|searchParams|search)$/;

/** What can follow a finished URL in HTML, CSS or a srcset. */
const URL_END = /^(?:\\?["']|[)\s>]|, )/;

/** The names of the values that the script appends to, or edits. */
export function extendedNames(tree: Node, source: string): string[] {
  const names: (string | undefined)[] = [];
  walk<Node>(tree, (node, parents) => {
    if (node.type === 'AssignmentExpression' && node.operator === '+=') names.push(nameOf(node.left));
    if (node.type === 'MemberExpression' && EDITING_MEMBER.test(nameOf(node) ?? '')) names.push(nameOf(node.object));
    if (!isWholeText(node, parents.at(-1))) return true;
    const parts = partsOf(node).filter(({ start, end }) => end > start);
    for (const [index, { expression }] of parts.entries()) {
      const next = parts[index + 1];
      if (next && !URL_END.test(source.slice(next.start, next.end))) names.push(nameOf(expression));
    }
    return true;
  });
  return names.filter((name) => name !== undefined);
}

/** Whether the string is extended on the spot, as in `'…'.concat(x)` or `[…].join('&')`. */
export function isExtended(parents: readonly Node[]): boolean {
  const [grandparent, parent] = parents.slice(-2);
  if (parent?.type === 'MemberExpression') return EDITING_MEMBER.test(nameOf(parent) ?? '');
  return parent?.type === 'ArrayExpression' && nameOf(grandparent) === 'join';
}

/** Whether the string is the path in `new URL(…, import.meta.url)`. */
export function isAssetUrl(node: Node, parent: Node | undefined): boolean {
  if (parent?.type !== 'NewExpression' || nameOf(parent.callee) !== 'URL') return false;
  const [first, second] = parent.arguments;
  return first === node && second?.type === 'MemberExpression' && second.object.type === 'MetaProperty';
}

const SEARCHING_CALL =
  /^(?:includes|startsWith|endsWith|indexOf|lastIndexOf|match|test|split|querySelector|querySelectorAll|closest|matches|log|info|warn|error|debug|getImage|glob|sign|plan)$/;

/** Whether the string is a name, a pattern, a request to our API or words for people, and so leads to no picture. */
export function isNoReference(node: Node, parents: readonly Node[]): boolean {
  const [grandparent, parent] = parents.slice(-2);
  switch (parent?.type) {
    case 'ObjectProperty':
      return parent.key === node || isProse(nameOf(parent.key) ?? '');
    case 'JSXExpressionContainer':
      return grandparent?.type !== 'JSXAttribute' || isProse(nameOf(grandparent.name) ?? '');
    case 'BinaryExpression':
    case 'SwitchCase':
    case 'TSLiteralType':
    case 'ImportDeclaration':
    case 'ImportExpression':
      return true;
    default:
      return parent !== undefined && SEARCHING_CALL.test(calleeOf(parent));
  }
}
