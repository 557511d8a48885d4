import { scanCss } from '../scan/css.ts';
import type { Span } from '../scan/reference.ts';
import { blank, type Finding } from './finding.ts';
import { holes, maskedFindings } from './masked.ts';

/** Strings and bare URLs are matched only so that a `//` in them starts no comment. */
const COMMENT = /("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|url\([^"')]*\))|\/\*[\s\S]*?\*\/|\/\/.*/gi;
const INTERPOLATION = /[#@]\{[^}]*\}/g;

/** Takes Sass, Less or CSS, which is all of a file or a `<style>` in it. */
export function findInStylesheet(file: string, { start, end }: Span = { start: 0, end: file.length }): Finding[] {
  const source =
    ' '.repeat(start) + file.slice(start, end).replace(COMMENT, (text, kept?: string) => kept ?? blank(text));
  const masked = source.replace(INTERPOLATION, holes);
  return maskedFindings({
    source,
    masked,
    references: scanCss(masked),
    literalOf: (reference) => {
      const isSummed =
        /\+\s*["']$/.test(masked.slice(0, reference.start).slice(-20)) ||
        /^["']\s*\+/.test(masked.slice(reference.end));
      return reference.kind === 'url' && !isSummed && !/=\$/.test(reference.url) ? reference.url : undefined;
    },
  });
}
