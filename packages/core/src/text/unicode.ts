import bidiModule, { type Bidi, type BidiCharTypeName } from 'bidi-js';
import { LineBreaker } from 'linebreak';
import { once } from '../memo/once.ts';

// Its types describe an ES module, but Node loads its CommonJS build, which is the factory itself.
const bidi = (bidiModule as unknown as () => Bidi)();
const segmenter = new Intl.Segmenter('en', { granularity: 'grapheme' });

/** Before Node 22, each step of a segmenter copies all its text. */
const SEGMENTER_WINDOW = 256;

export function graphemesOf(text: string): string[] {
  if (/^[ -~]*$/.test(text)) return [...text];
  const graphemes: string[] = [];
  for (let start = 0, window = SEGMENTER_WINDOW; start < text.length; ) {
    const found = Array.from(segmenter.segment(text.slice(start, start + window)), ({ segment }) => segment);
    // The window may have cut a character in two, and so parted it from the grapheme before.
    const whole = start + window < text.length ? found.slice(0, -2) : found;
    window = whole.length > 0 ? SEGMENTER_WINDOW : window * 2;
    graphemes.push(...whole);
    start += whole.join('').length;
  }
  return graphemes;
}

/** Scripts that put no space between words. */
const UNSPACED = /(?:(?=[\p{L}\p{M}])[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}])+/gu;
/** Signs of repetition and of omission, which stay with the word before them. */
const TRAILING = /^[ๆฯໆຯៗ]/;

// It goes by the script and not by the locale, with the dictionaries of Node's own ICU.
const wordSegmenter = once(() => new Intl.Segmenter('en', { granularity: 'word' }));

/** The offsets at which a new line may start. */
export function breaksIn(text: string): Set<number> {
  const breaks = new Set(Array.from(new LineBreaker(text), ({ position }) => position));
  for (const run of text.matchAll(UNSPACED)) {
    for (const { index, segment } of wordSegmenter().segment(run[0])) {
      if (index > 0 && !TRAILING.test(segment)) breaks.add(run.index + index);
    }
  }
  return breaks;
}

const standIns: Partial<Record<BidiCharTypeName, string>> = {
  L: 'a',
  R: '\u05d0',
  AL: '\u0627',
  EN: '0',
  AN: '\u0660',
  NSM: '\u0300',
  BN: '\u200b',
};

/** The embedding level of each code unit. Odd levels run from right to left. */
export function bidiLevelsOf(paragraph: string): { levels: Uint8Array; isRightToLeft: boolean } {
  // bidi-js reads code units, so it would take every emoji for a left-to-right letter.
  const units = paragraph.replace(/[\u{10000}-\u{10ffff}]/gu, (character) =>
    (standIns[bidi.getBidiCharTypeName(character)] ?? '!').repeat(2),
  );
  const { levels, paragraphs } = bidi.getEmbeddingLevels(units);
  return { levels, isRightToLeft: paragraphs[0]?.level === 1 };
}

/** The runs of a line, from left to right. */
export function inVisualOrder<Run extends { level: number }>(runs: readonly Run[]): Run[] {
  const levels = Uint8Array.from(runs, ({ level }) => level);
  const paragraphs = [{ start: 0, end: runs.length - 1, level: 0 }];
  return bidi.getReorderedIndices('a'.repeat(runs.length), { levels, paragraphs }).flatMap((at) => runs[at] ?? []);
}

/** Scripts that share a font but not their shaping rules. HarfBuzz finds any other by itself. */
const scripts =
  `Latn Grek Cyrl Armn Geor Hebr Arab Syrc Thaa Nkoo Adlm Deva Beng Guru Gujr Orya Taml Telu Knda Mlym Sinh
  Thai Laoo Tibt Mymr Khmr Mong Ethi Hang Bopo Hani Hira Kana`.split(/\s+/);
const SCRIPT = new RegExp(`^(?:${scripts.map((code) => `(\\p{Script=${code}})`).join('|')})`, 'u');
const SCRIPTLESS = /^[\p{Script=Common}\p{Script=Inherited}]/u;

/** An ISO 15924 code, or '' for an unlisted script. Undefined for what takes the script of its neighbours. */
export function scriptOf(grapheme: string): string | undefined {
  if (SCRIPTLESS.test(grapheme)) return undefined;
  return scripts[SCRIPT.exec(grapheme)?.slice(1).findIndex(Boolean) ?? -1] ?? '';
}
