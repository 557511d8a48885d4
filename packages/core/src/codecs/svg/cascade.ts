import type { Element, Node } from '@xmldom/xmldom';
import { compile, type Options } from 'css-select';
import { isTraversal, parse, type Selector } from 'css-what';
import type { Size } from '../../image/geometry.ts';
import { matchesMedia } from './conditions.ts';
import { type Declaration, declarationsIn, parseCss, remembering, styleOf } from './css.ts';
import { elementsIn } from './elements.ts';
import { type Rule, rulesIn } from './stylesheet.ts';

interface Match extends Rule {
  order: number;
  specificity: number;
  matches(element: Element): boolean;
}

const never = (): boolean => false;

const selecting: Options<Node, Element> = {
  xmlMode: true,
  relativeSelector: false,
  pseudos: { focus: never, 'focus-visible': never, 'focus-within': never, target: never },
  adapter: {
    isTag: (node): node is Element => node.nodeType === node.ELEMENT_NODE,
    getAttributeValue: (element, name) => element.getAttribute(name) ?? undefined,
    hasAttrib: (element, name) => element.hasAttribute(name),
    getName: (element) => element.localName ?? '',
    getParent: (node) => node.parentNode,
    getChildren: (node) => Array.from(node.childNodes),
    getSiblings: (node) => Array.from(node.parentNode?.childNodes ?? [node]),
    getText: (node) => node.textContent ?? '',
    removeSubsets: (nodes) => nodes,
  },
};

/** `#a` or `.a`, as against `[id=a]`. */
const shorthandOf = (part: Selector): string | undefined =>
  part.type === 'attribute' && part.ignoreCase === 'quirks' ? (part.name === 'id' ? '#' : '.') + part.value : undefined;

function specificityOf(selector: readonly Selector[]): number {
  const weightOf = (part: Selector): number => {
    if (part.type === 'attribute') return shorthandOf(part)?.startsWith('#') ? 1e6 : 1e3;
    if (part.type !== 'pseudo') return part.type === 'tag' ? 1 : 0;
    if (!Array.isArray(part.data)) return 1e3;
    return part.name === 'where' ? 0 : Math.max(...part.data.map(specificityOf));
  };
  return selector.reduce((sum, part) => sum + weightOf(part), 0);
}

/** By a class or id that an element must have, or else under `*`. An exported drawing may have a class for each shape. */
function indexOf(rules: readonly Rule[], losses: Set<string>): Map<string, Match[]> {
  const index = new Map<string, Match[]>();
  for (const [order, rule] of rules.entries()) {
    for (const text of rule.selectors) {
      try {
        const [selector = []] = parse(text);
        const key =
          selector
            .slice(selector.findLastIndex(isTraversal) + 1)
            .map(shorthandOf)
            .find(Boolean) ?? '*';
        const match = { ...rule, order, specificity: specificityOf(selector), matches: compile(text, selecting) };
        if (!index.get(key)?.push(match)) index.set(key, [match]);
      } catch {
        // Such as ::before, which selects nothing in a drawing.
        if (/\|(?!=)/.test(text)) losses.add('a selector with a namespace');
      }
    }
  }
  return index;
}

/** From the weakest to the strongest. */
function cascade(matches: Match[], own: readonly Declaration[]): Declaration[] {
  const inOrder = (layerSign: number): Declaration[] => {
    matches.sort((a, b) => layerSign * (a.layer - b.layer) || a.specificity - b.specificity || a.order - b.order);
    return [...matches.flatMap(({ declarations }) => declarations), ...own];
  };
  return [
    ...inOrder(1).filter(({ isImportant }) => !isImportant),
    ...inOrder(-1).filter(({ isImportant }) => isImportant),
  ];
}

/** Moves every rule into the `style` of the elements that it selects, where the last declaration wins. */
export function inlineStylesheets(root: Element, size: Size, losses: Set<string>): void {
  const elements = elementsIn(root);
  const sheets = elements.filter(({ localName }) => localName === 'style');
  const applying = sheets.filter(
    (sheet) =>
      /^(?:text\/css)?$/i.test(sheet.getAttribute('type') ?? '') &&
      matchesMedia(parseCss(sheet.getAttribute('media') ?? ''), size),
  );
  const index = indexOf(
    rulesIn(
      applying.map((sheet) => parseCss(sheet.textContent ?? '')),
      size,
      losses,
    ),
    losses,
  );
  const declarationsOf = remembering(declarationsIn);
  const styles = elements.map((element) => {
    const classes = element.getAttribute('class')?.split(/\s+/) ?? [];
    const keys = ['*', `#${element.getAttribute('id')}`, ...classes.map((name) => `.${name}`)];
    const matches = keys.flatMap((key) => index.get(key) ?? []).filter((match) => match.matches(element));
    const own = element.getAttribute('style') ?? '';
    return matches.length > 0 || own.includes('!') ? styleOf(cascade(matches, declarationsOf(own))) : undefined;
  });
  // Only now, as a selector may ask about `style` itself.
  for (const [at, style] of styles.entries()) if (style !== undefined) elements[at]?.setAttribute('style', style);
  for (const sheet of sheets) sheet.parentNode?.removeChild(sheet);
}
