// What a page's CSS says of an element's size. It is an estimate, and errs towards a larger box.
import { ancestorsOf, type Element } from './elements.ts';

export interface Declaration {
  property: string;
  value: string;
  /** False when it depends on something that we do not follow, such as a media query. */
  isSure: boolean;
}

export interface Rule extends Declaration {
  /** The simple selectors of each compound, from the subject outwards. */
  path: string[][];
}

const SIZING =
  /^\s*((?:min-|max-)?(?:width|inline-size)|height|block-size|flex(?:-grow|-basis|-direction)?|object-fit|aspect-ratio|all|contain(?:-intrinsic-[a-z-]+)?|display(?=\s*:\s*(?:(?:inline[- ])?flex|contents|var\()))\s*:([^!]*)/i;
const TOKEN = /\/\*.*?\*\/|(?:\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\/(?!\*)|[^{};"'\\/])+|[{};]/gs;
const SIMPLE = /\[[^\]]*\]|[.#:]?:?(?:\\[\da-f]+ ?|\\.|[\w*-]|[^ -~])+/gi;

function declarationIn(text: string, isSure: boolean): Declaration | undefined {
  const [, name, value = ''] = SIZING.exec(text) ?? [];
  const property = name?.toLowerCase().replace('inline-size', 'width').replace('block-size', 'height');
  return property === undefined ? undefined : { property, value: value.trim().toLowerCase(), isSure };
}

type Selector = Pick<Rule, 'path' | 'isSure'>;

function parseSelectors(selectors: string): Selector[] {
  let plain = selectors.replace(/:(?:where|is)\(([^(),]*)\)/g, '$1');
  // What is left in brackets only narrows a selector.
  for (let before = ''; before !== plain; )
    [before, plain] = [plain, plain.replace(/(?<!\\)\((?:\\.|[^()\\])*\)/g, '')];
  return plain.split(/(?<!\\),/).flatMap((selector) => {
    if (/(?<!\\):(?::|before|after)/.test(selector)) return [];
    const own = selector.replace(/^.*(?<!\\)[+~](?!=)/s, '');
    const path = own
      .trim()
      .split(/(?<!\\[\da-f]{0,6})[\s>]+/)
      .map((compound) => compound.match(SIMPLE) ?? [])
      .reverse();
    const isSure = own === selector && !/(?<!\\)[:>&]/.test(own);
    return { isSure, path };
  });
}

const rulesOf = (selectors: string, declaration: Declaration): Rule[] =>
  parseSelectors(selectors).map(({ path, isSure }) => ({ ...declaration, isSure: declaration.isSure && isSure, path }));

export function parseRules(css: string): Rule[] {
  // Before Tailwind has run, its import stands for the rule that it gives every picture.
  const whole = /@import\s+["']tailwindcss["']|@tailwind base/.test(css)
    ? `img{max-width:100%;height:auto}${css}`
    : css;
  const rules: Rule[] = [];
  const preludes: string[] = [];
  let text = '';
  for (const [token] of whole.matchAll(TOKEN)) {
    if (token.startsWith('/*')) continue;
    if (!/^[{};]$/.test(token)) {
      text += token;
      continue;
    }
    if (token === '{') preludes.push(text.trim());
    const within = preludes.filter((each) => !each.startsWith('@layer'));
    const declaration = token === '{' ? undefined : declarationIn(text, within.length === 1);
    const selectors = declaration && within.findLast((each) => !/^[@&](?!\s)/.test(each));
    if (declaration && selectors) rules.push(...rulesOf(selectors, declaration));
    if (token === '}') preludes.pop();
    text = '';
  }
  return rules;
}

const unescaped = (name: string): string =>
  name.replace(/\\([\da-f]{1,5}) ?|\\(.)/gi, (_escape, code?: string, character = '') =>
    code ? String.fromCodePoint(Number.parseInt(code, 16)) : character,
  );

function matches(compound: readonly string[], { name, attributes }: Element): boolean {
  return compound.every((simple) => {
    const rest = unescaped(simple.slice(1));
    if (simple.startsWith('.')) return attributes.get('class')?.split(/\s+/).includes(rest) ?? false;
    if (simple.startsWith('#')) return attributes.get('id') === rest;
    if (simple.startsWith('[')) return attributes.has(/[\w-]+/.exec(rest)?.[0] ?? '');
    return simple.startsWith(':') || simple === '*' || simple.toLowerCase() === name;
  });
}

function applies({ path: [subject = [], ...outer] }: Selector, element: Element): boolean {
  if (!matches(subject, element)) return false;
  // A page may leave the tags of these two out.
  const wanted = outer.filter((compound) => !/^(?:html|body)$/.test(compound.join('')));
  for (const ancestor of ancestorsOf(element)) if (wanted[0] && matches(wanted[0], ancestor)) wanted.shift();
  return wanted.length === 0;
}

export const mayMatch = (selectors: string, element: Element): boolean =>
  parseSelectors(selectors).some((each) => applies(each, element));

export function declarationsFor(element: Element, rules: readonly Rule[]): Declaration[] {
  const own = (element.attributes.get('style') ?? '').split(';').flatMap((text) => declarationIn(text, true) ?? []);
  return [...rules.filter((rule) => applies(rule, element)), ...own];
}
