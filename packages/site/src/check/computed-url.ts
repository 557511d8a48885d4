// What is written out of a URL that a server's template or code puts together.
import { decodeXML } from 'entities';
import { HOLE } from '../scan/reference.ts';

const JOINED = /^"\s*[+&](?!\w+[=;])/;
const LISTED = /^["']\s*,/;
/** A slot of `String.Format`, or of an interpolated string. */
const SLOT = /\{(?!first\}|random\})[^{}]*\}/gi;
const DESCRIPTOR = /\s+[\d.]+[wx]\s*(?:,.*)?$/s;
const ORIGIN = /(?:https?:)?\/\/[\w.:-]+\/(?=[\w/]*$)/i;
const MAX_LENGTH = 2000;

/** What ends a URL, by what stands before it. Within quotes and an element's text, it may hold a space. */
function endingOf(before: string): RegExp {
  const opener = /["'(>\s=](?=[^"'(>\s=]*$)/.exec(before.trimEnd())?.[0];
  if (opener === '(') return /["'<)]/;
  return opener === '=' ? /["'<>\s]/ : /["'<>]|\\["']/;
}

/** The offset within the next string of a sum, past the code at `start`. Undefined where the sum ends first. */
function nextString(code: string, start: number, joiner: RegExp): number | undefined {
  const token = /"(?:\\.|[^"\\\n])*"|'[^'\n]*'|[()[\];{}]|%>/g;
  token.lastIndex = start;
  let depth = 0;
  for (let match = token.exec(code); match; match = token.exec(code)) {
    const { 0: text, index } = match;
    if (text === '(' || text === '[') depth++;
    else if (text === ')' || text === ']') depth--;
    else if (!/^["']/.test(text)) return undefined;
    else if (depth === 0) return joiner.test(code.slice(start, index)) ? index + 1 : undefined;
    if (depth < 0) return undefined;
  }
  return undefined;
}

/** The URL whose handler is named at `index`, with a hole for each piece of code. `masked` is `source` with holes. */
export function computedUrlAt(index: number, source: string, masked: string): string {
  const before = source.slice(Math.max(0, index - 200), index);
  const text = (masked[index] === HOLE ? source : masked).slice(index, index + MAX_LENGTH);
  const [ending, isConcat] = [endingOf(before), /concat\((?:[^()]|\([^()]*\))*$/i.test(before)];
  let url = ORIGIN.exec(before)?.[0] ?? '';
  for (let start: number | undefined = 0; start !== undefined; ) {
    const length: number = text.slice(start).search(ending);
    const end: number = length === -1 ? text.length : start + length;
    url += text.slice(start, end);
    const goesOn = (isConcat ? LISTED : JOINED).test(text.slice(end));
    start = goesOn ? nextString(text, end + 1, isConcat ? /,\s*$/ : /[+&]\s*[@$]*$/) : undefined;
    const isNextToString = start !== undefined && /^.\s*[+&,]\s*.$/s.test(text.slice(end, start));
    if (goesOn && !isNextToString) url += HOLE;
  }
  // Where instructions of XSLT stood, blanks and line breaks are left.
  const joined = decodeXML(url).replace(/\s{2,}|[\r\n]/g, '');
  return joined
    .replace(DESCRIPTOR, '')
    .replace(SLOT, HOLE)
    .replace(/=$/, `=${HOLE}`)
    .replace(/\uFFFC+/g, HOLE);
}
