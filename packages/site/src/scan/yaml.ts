import { type Escapes, scanEscaped, scriptEscapes } from './decoded.ts';
import { type Reference, scanPart } from './reference.ts';
import { scanValue } from './value.ts';

/** A value that stands on one line, after a key or in a list. TOML's are written much the same. */
const VALUE = /^[ \t]*(?:-[ \t]+|[\w:-]+:[ \t]+|[\w-]+[ \t]*=[ \t]*)+(["']?)(.+?)\1(?:[ \t]+#.*)?[ \t]*$/dgm;
const PROSE = /^[\s-]*(?:alt|title|label|placeholder)\s*[:=]/;

const singleQuoted: Escapes = { pattern: /''/g, decode: () => "'", encode: (text) => text.replaceAll("'", "''") };

/** Front matter, and files of data. */
export function scanYaml(yaml: string): Reference[] {
  return [...yaml.matchAll(VALUE)].flatMap(({ 0: line, 1: quote, indices }) => {
    const [start = 0, end = 0] = indices?.[2] ?? [];
    if (PROSE.test(line)) return [];
    if (!quote) return scanPart(yaml, { start, end }, scanValue);
    return scanEscaped(yaml, { start, end }, quote === '"' ? scriptEscapes : singleQuoted, scanValue);
  });
}
