import { scanEscaped, scriptEscapes } from './decoded.ts';
import { mayHoldReference } from './mention.ts';
import type { Reference, Scanner } from './reference.ts';

/** In JSON every quote outside a string starts one, so this finds exactly the strings. A colon marks a key. */
const STRING = /"([^"\\]*(?:\\.[^"\\]*)*)"(\s*:)?/gs;

export function scanJson(json: string, scanValue: Scanner): Reference[] {
  return [...json.matchAll(STRING)].flatMap(({ 1: written = '', 2: colon, index }) => {
    if (colon || !mayHoldReference(written)) return [];
    return scanEscaped(json, { start: index + 1, end: index + 1 + written.length }, scriptEscapes, scanValue);
  });
}
