import { type ComponentValue, isSimpleBlockNode } from '@csstools/css-parser-algorithms';
import type { Size } from '../../image/geometry.ts';
import { isSupported, matchesMedia } from './conditions.ts';
import { type Declaration, declarationOf, isMark, rewriteCss, splitAt, textOf, type Values, wordsOf } from './css.ts';

export interface Rule {
  selectors: string[];
  declarations: Declaration[];
  /** A later layer outranks an earlier one, and no layer outranks them all. */
  layer: number;
}

interface Statement {
  head: Values;
  block?: Values;
}

type Scope = Omit<Rule, 'declarations'>;

/** Each level of nesting may double a selector. */
const MAX_SELECTOR_LENGTH = 100_000;

function statementsIn(values: Values): Statement[] {
  const statements: Statement[] = [];
  let head: ComponentValue[] = [];
  for (const value of values) {
    const block = isSimpleBlockNode(value) && value.startToken[1] === '{' ? value.value : undefined;
    if (block || isMark(value, ';')) {
      statements.push({ head, block });
      head = [];
    } else if (!isMark(value, '<!--') && !isMark(value, '-->')) head.push(value);
  }
  return [...statements, { head }];
}

function selectorsOf(head: Values, parents: readonly string[]): string[] {
  const parent = parents.length > 0 ? `:is(${parents.join()})` : ':root';
  if (parent.length > MAX_SELECTOR_LENGTH) throw new Error('its rules are nested too deeply');
  return splitAt(head, ',').map((selector) => {
    const text = rewriteCss(selector, (value) => (isMark(value, '&') ? parent : undefined)).trim();
    return parents.length > 0 && !textOf(selector).includes('&') ? `${parent} ${text}` : text;
  });
}

/** The rules that apply at this size, in order, with nothing nested. */
export function rulesIn(sheets: readonly Values[], size: Size, losses: Set<string>): Rule[] {
  const [rules, layers] = [[] as Rule[], [] as string[]];
  const layerOf = (name: string): number =>
    name && layers.includes(name) ? layers.indexOf(name) : layers.push(name) - 1;

  function readAtRule(name: string, prelude: Values, block: Values | undefined, scope: Scope): void {
    if (name === '@layer') {
      const [layer = 0] = splitAt(prelude, ',').map((each) => layerOf(textOf(each)));
      read(block ?? [], { ...scope, layer });
    } else if (name === '@property') {
      const initial = statementsIn(block ?? [])
        .map(({ head }) => declarationOf(head))
        .find((each) => each?.property === 'initial-value');
      if (initial)
        rules.push({ selectors: [':root'], declarations: [{ ...initial, property: textOf(prelude) }], layer: -1 });
    } else if (name === '@scope' || name === '@container') {
      losses.add(`\`${name}\``);
    } else if (name === '@media' ? matchesMedia(prelude, size) : name === '@supports' && isSupported(prelude)) {
      read(block ?? [], scope);
    }
  }

  function read(values: Values, scope: Scope): void {
    let open: Rule | undefined;
    for (const { head, block } of statementsIn(values)) {
      const [first] = wordsOf(head);
      if (!first) continue;
      const declaration = block ? undefined : declarationOf(head);
      if (declaration) {
        open ??= { ...scope, declarations: [] };
        if (open.declarations.push(declaration) === 1) rules.push(open);
        continue;
      }
      open = undefined;
      const name = String(first).toLowerCase();
      if (name.startsWith('@')) readAtRule(name, head.slice(head.indexOf(first) + 1), block, scope);
      else if (block) read(block, { ...scope, selectors: selectorsOf(head, scope.selectors) });
    }
  }

  for (const sheet of sheets) read(sheet, { selectors: [], layer: Number.MAX_SAFE_INTEGER });
  return rules;
}
