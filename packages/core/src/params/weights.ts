// The values of Compression and MaxBytes.
import type { Compression } from '../quality/encoding.ts';
import { number, type Reader, tidy } from './readers.ts';

const quality = number('', { min: 0, max: 100, whole: true });

/** Below this a picture looks poor, and above it only a lossless file gets there. */
const [LOWEST_SCORE, HIGHEST_SCORE] = [50, 95];

export const compression: Reader<Compression, Compression | `${number}`> = {
  expects: `a number from 0 to 100, auto, auto-${LOWEST_SCORE} to auto-${HIGHEST_SCORE}, or lossless`,
  control: { kind: 'text', choices: ['auto', 'auto-85', 'lossless'] },
  read(text) {
    const word = tidy(text);
    if (word === 'auto' || word === 'lossless') return word;
    const score = Number(/^auto-(\d+(?:\.\d+)?)$/.exec(word)?.[1]);
    return score >= LOWEST_SCORE && score <= HIGHEST_SCORE ? `auto-${score}` : quality.read(text);
  },
};

const BYTES_IN: Record<string, number> = { b: 1, kb: 1000, mb: 1_000_000 };

export const bytes: Reader<number, number | `${number}${'' | ' '}${'' | 'B' | 'kB' | 'KB' | 'kb' | 'MB' | 'mb'}`> = {
  expects: 'a number of bytes, or of kB or MB, such as 100kB',
  read(text) {
    const [, amount, unit = 'b'] = /^(\d+(?:\.\d*)?|\.\d+) ?([km]?b)?$/.exec(tidy(text)) ?? [];
    const count = Math.round(Number(amount) * (BYTES_IN[unit] ?? 1));
    return Number.isSafeInteger(count) && count > 0 ? count : undefined;
  },
};
