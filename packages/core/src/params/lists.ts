import type { Anchor } from '../image/geometry.ts';
import { number, type Reader } from './readers.ts';

type ListInput<Item extends string | number> = readonly Item[] | Item | `${Item}${',' | ' '}${string}`;

/** One bad item spoils the list: a set with a member missing would pass unnoticed. */
function readItems<Value>(item: Reader<Value, unknown>, text: string): Value[] | undefined {
  const values = (text.match(/[^\s,;]+/g) ?? []).map((part) => item.read(part));
  return values.length > 0 && values.every((value) => value !== undefined) ? values : undefined;
}

function ascending(expects: string, item: Reader<number, unknown>): Reader<number[], ListInput<number | `${number}`>> {
  return {
    expects,
    read(text) {
      const values = readItems(item, text);
      return values && [...new Set(values)].sort((a, b) => a - b);
    },
  };
}

const width = number('', { min: 1, unit: 'w', whole: true });

export const widths = ascending('numbers of pixels joined by commas, such as 480,960', {
  ...width,
  read: (text) => width.read(text.replace(/px$/i, '')),
});

export const densities = ascending('factors joined by commas, such as 1,1.5,2', number('', { min: 0.01, unit: 'x' }));

/** Of a repeated word the last place counts, so that the last in the list stays last. */
export function inOrder<Word, Input extends string>(item: Reader<Word, Input>): Reader<Word[], ListInput<Input>> {
  return {
    expects: `a list joined by commas, each ${item.expects}`,
    read(text) {
      const words = readItems(item, text);
      return words && [...new Set(words.reverse())].reverse();
    },
  };
}

const share = number('', { min: 0, max: 1 });

export const point: Reader<Anchor, `${number},${number}` | readonly [number, number]> = {
  expects: 'x,y, each from 0 to 1',
  read(text) {
    const [x, y, more] = readItems(share, text) ?? [];
    return x === undefined || y === undefined || more !== undefined ? undefined : { x, y };
  },
};
