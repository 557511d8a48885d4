import type { Reader } from './readers.ts';

const properties = [
  'id',
  'type',
  'browser',
  'version',
  'majorversion',
  'minorversion',
  'platform',
  'ecmascriptversion',
  'cookies',
  'vbscript',
  'javascript',
] as const;

export type BrowserProperty = (typeof properties)[number];

export interface BrowserTest {
  property: BrowserProperty;
  /** A regular expression that is known to be quick on a value of up to `MAX_VALUE_LENGTH`. */
  pattern: string;
}

export const MAX_VALUE_LENGTH = 20;
const MAX_LENGTH = 512;
/** Allows three repeats in a row, which cost well under a millisecond. */
const MAX_WAYS = 10_000;

/** An upper bound on the ways in which a pattern can backtrack. A visitor writes it, and no match can be interrupted. */
function waysOf(pattern: string): number {
  const tokens = pattern.match(/\\.|\[(?:\\.|[^\]\\])*\]|\(\?|./gs) ?? [];
  const outer: { done: number; current: number }[] = [];
  let group = { done: 0, current: 1 };
  for (const [index, token] of tokens.entries()) {
    const isRepeat = token === '*' || token === '+' || token === '{';
    if (/^\\[1-9k]$/.test(token) || (isRepeat && tokens[index - 1] === ')')) return Infinity;
    if (isRepeat) group.current *= MAX_VALUE_LENGTH + 1;
    else if (token === '?') group.current *= 2;
    else if (token === '|') group = { done: group.done + group.current, current: 1 };
    else if (token.startsWith('(')) {
      outer.push(group);
      group = { done: 0, current: 1 };
    } else if (token === ')') {
      const inner = group.done + group.current;
      group = outer.pop() ?? group;
      group.current *= inner;
    }
  }
  return group.done + group.current;
}

function isValid(pattern: string): boolean {
  try {
    return new RegExp(pattern, 'i') instanceof RegExp;
  } catch {
    return false;
  }
}

function readTest(text: string): BrowserTest | undefined {
  const [name = '', ...rest] = text.split(':');
  const property = properties.find((each) => each === name.trim().toLowerCase());
  const written = rest.join(':').trim();
  const pattern = /^\/(.*)\/i?$/s.exec(written)?.[1] ?? written;
  return property && pattern !== '' && isValid(pattern) ? { property, pattern } : undefined;
}

export const altBrowser: Reader<BrowserTest[], string> = {
  expects: `Property:pattern pairs joined by semicolons. The properties are ${properties.join(', ')}. A pattern is a short regular expression, with three repeats at most and no repeated group or back-reference`,
  read(text) {
    if (text.length > MAX_LENGTH) return undefined;
    const parts = text.split(';').filter((part) => part.trim() !== '');
    const tests = parts.flatMap((part) => readTest(part) ?? []);
    const isQuick = tests.reduce((sum, { pattern }) => sum + waysOf(pattern), 0) <= MAX_WAYS;
    return tests.length > 0 && tests.length === parts.length && isQuick ? tests : undefined;
  },
};
