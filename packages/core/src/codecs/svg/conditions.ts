// @media and @supports, as a current browser answers them on a screen with a light theme.
import { type ComponentValue, isFunctionNode, isSimpleBlockNode } from '@csstools/css-parser-algorithms';
import type { Size } from '../../image/geometry.ts';
import { splitAt, textOf, type Values, wordsOf } from './css.ts';
import { pixelsIn } from './units.ts';

function holds(condition: Values, test: (feature: string) => boolean): boolean {
  const words = wordsOf(condition);
  const isWord = (value: ComponentValue | undefined, pattern: RegExp): boolean => pattern.test(String(value));
  if (isWord(words[0], /^not$/i)) return !holds(words.slice(1), test);
  const termHolds = (term: ComponentValue): boolean => {
    if (!isSimpleBlockNode(term)) return isFunctionNode(term) || isWord(term, /^(?:all|screen)$/i);
    const [first] = wordsOf(term.value);
    const isGroup = isSimpleBlockNode(first) || isWord(first, /^not$/i);
    return isGroup ? holds(term.value, test) : test(textOf(term.value).toLowerCase().replace(/\s/g, ''));
  };
  const terms = words.filter((word) => !isWord(word, /^(?:and|or|only)$/i));
  return words.some((word) => isWord(word, /^or$/i)) ? terms.some(termHolds) : terms.every(termHolds);
}

const TRUE_FEATURES =
  /^(?:prefers-color-scheme(?::light)?|prefers-[\w-]+:no-preference|forced-colors:none|color|color-gamut:srgb)$/;

function hasFeature(feature: string, size: Size): boolean {
  if (feature.startsWith('orientation:')) return feature.endsWith(size.width > size.height ? 'landscape' : 'portrait');
  const range = feature
    .replace(/^min-(\w+):/, '$1>=')
    .replace(/^max-(\w+):/, '$1<=')
    .replace(/^(width|height):/, '$1=');
  const parts = range.split(/([<>]=?|=)/);
  if (parts.length === 1) return TRUE_FEATURES.test(feature);
  const numberAt = (index: number): number => {
    const part = parts[index] ?? '';
    return part === 'width' || part === 'height' ? size[part] : pixelsIn(part.replace(/(?<=\d)em$/, 'rem'));
  };
  return parts.every((sign, index) => {
    if (index % 2 === 0) return true;
    const difference = numberAt(index - 1) - numberAt(index + 1);
    return !Number.isNaN(difference) && sign.includes(difference === 0 ? '=' : difference < 0 ? '<' : '>');
  });
}

export const matchesMedia = (queries: Values, size: Size): boolean =>
  splitAt(queries, ',').some((query) => holds(query, (feature) => hasFeature(feature, size)));

export const isSupported = (condition: Values): boolean =>
  holds(condition, (feature) => !/-(?:moz|ms|o)-/.test(feature));
