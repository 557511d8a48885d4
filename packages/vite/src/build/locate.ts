import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { lineFinder, type Place } from '@imagegen/core';

const SOURCE_FILE = /\.(?:astro|x?html?|mdx?|markdown|[cm]?[jt]sx?|vue|svelte|css|s[ac]ss|less|styl|json|ya?ml|xml|svg|webmanifest)$/i;
const MAX_SOURCE_BYTES = 4_000_000;

function sourceFilesIn(folder: string, skipped: readonly string[]): string[] {
  if (skipped.includes(folder) || !statSync(folder, { throwIfNoEntry: false })) return [];
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules' && !name.startsWith('.'))
    .flatMap((entry) => {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) return sourceFilesIn(file, skipped);
      return entry.isFile() && SOURCE_FILE.test(file) && statSync(file).size < MAX_SOURCE_BYTES ? [file] : [];
    });
}

const HANDLER = /imagegen\.as[hp]x/gi;
const comparable = (text: string): string => text.replace(/&amp;|&#x?\w+;/g, '&').replaceAll('%20', ' ');

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** How well the code from a mention of the handler onwards explains `url`. Zero if it cannot have made it. */
function likeness(url: string, code: string): number {
  const shared = sharedLength(url, code);
  const rest = code.slice(shared);
  if (shared === url.length) return /^[\w&%.]/.test(rest) ? 0 : Number.MAX_SAFE_INTEGER;
  const goesOnInCode = /^(?:[$@{#]|["'`]\s*(?:[+;,)]|$))/.test(rest);
  if (url[shared] === '…') return shared;
  const laterPairs = url.slice(shared).split('&').filter((pair) => rest.includes(`&${pair}`));
  return goesOnInCode ? shared + laterPairs.join('&').length : 0;
}

/**
 * Finds where a reference is written, when it was met in compiled code or a finished page.
 * The sources are read only when there is something to report.
 */
export function createLocator(folders: readonly string[], skipped: readonly string[]): Locator {
  let sources: { file: string; text: string }[] | undefined;
  return (written, near) => {
    sources ??= folders
      .flatMap((folder) => sourceFilesIn(folder, skipped))
      .map((file) => ({ file, text: readFileSync(file, 'utf8') }));
    const from = written.search(HANDLER);
    const wanted = comparable(written.slice(Math.max(0, from)));
    let best: { file: string; text: string; index: number; score: number } | undefined;
    for (const { file, text } of sources) {
      const indices = from === -1 ? [text.indexOf(written)] : [...text.matchAll(HANDLER)].map(({ index }) => index);
      for (const index of indices.filter((each) => each !== -1)) {
        const [line = ''] = text.slice(index, index + 2 * wanted.length + 500).split(/[\r\n]/, 1);
        const score = from === -1 ? 1 : likeness(wanted, comparable(line));
        const winsTie = score === best?.score && !isNear(best.file, near) && isNear(file, near);
        if (score > (best?.score ?? 0) || winsTie) best = { file, text, index, score };
      }
    }
    return best && { file: best.file, line: lineFinder(best.text)(best.index) };
  };
}

/** `near` is the page that the reference was met on, whose own source is the likeliest. */
export type Locator = (written: string, near: string) => Place | undefined;

function isNear(file: string, page: string): boolean {
  const stem = (name: string): string => `/${name.replaceAll('\\', '/')}`.replace(/(?:\/index)?\.\w+$|\/$/, '');
  return stem(file).endsWith(stem(page) || '/pages');
}
