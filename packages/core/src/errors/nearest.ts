import { distance } from 'fastest-levenshtein';

const sortedLetters = (word: string): string => [...word].sort().join('');

/** The name that `word` is probably a misspelling of. Short names get less slack, so `hero` never suggests `zero`. */
export function nearest(word: string, names: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  let best: { name: string; edits: number } | undefined;
  for (const name of names) {
    const known = name.toLowerCase();
    const allowed = known.length >= 8 ? 2 : known.length >= 5 ? 1 : 0;
    if (Math.abs(known.length - typed.length) > allowed) continue;
    const edits = distance(typed, known);
    const isSwap = edits === 2 && sortedLetters(typed) === sortedLetters(known);
    if ((edits <= allowed || isSwap) && (!best || edits < best.edits)) best = { name, edits };
  }
  return best?.name;
}

/** A sentence to append to a message, or nothing. */
export function didYouMean(word: string, names: Iterable<string>): string {
  const name = nearest(word, names);
  return name === undefined ? '' : ` Did you mean "${name}"?`;
}
