// The readers of the parameters that take a word beside their usual values.
import type { Color } from '../image/color.ts';
import { color } from './colors.ts';
import { keyword, number, type Reader } from './readers.ts';

function orWord<Value, Input, const Word extends string>(
  reader: Reader<Value, Input>,
  word: Word,
): Reader<Value | Word, Input | Word> {
  const ofWord = keyword([word]);
  return {
    expects: `${word}, or ${reader.expects}`,
    control: { kind: 'text', choices: [word] },
    read: (text) => ofWord.read(text) ?? reader.read(text),
  };
}

export const shade: Reader<Color | 'auto', string> = orWord(color, 'auto');
export const radius = orWord(number('a number of pixels, 0 or more', { min: 0, unit: 'px' }), 'max');
export const fontWeight = number('a number from 100 to 900', { min: 100, max: 900, whole: true });
export const letterSpacing = number('a number of em from -0.5 to 2, such as 0.05', { min: -0.5, max: 2, unit: 'em' });
export const lineCount = number('a number of lines, 1 or more', { min: 1, whole: true });
