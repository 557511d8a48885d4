// The templates of a site that still runs on ASP.NET.
import path from 'node:path';
import { scanHtml } from '../scan/html.ts';
import type { UrlReference } from '../scan/reference.ts';
import { scanValue } from '../scan/value.ts';
import { scanXml } from '../scan/xml.ts';
import { blank, type Finding, findingsOf } from './finding.ts';
import { holes, maskedFindings } from './masked.ts';

/** Ends where a value should follow, or holds the end of a C# string, a slot of `String.Format` or a server control. */
const UNFINISHED = /[?&=/]$|["']\s*[+&]|\{(?!first\}|random\})|<\w+:/i;

const wholeUrl = ({ kind, url }: UrlReference): string | undefined =>
  kind === 'url' && !UNFINISHED.test(url) ? url : undefined;

function findInMarkup(source: string, masked: string): Finding[] {
  return maskedFindings({ source, masked, references: scanHtml(masked, scanValue), literalOf: wholeUrl });
}

/** The offset after the bracket that closes the one at `start`. */
function afterBrackets(source: string, start: number): number {
  const token = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\])'|[()[\]]/g;
  token.lastIndex = start;
  let depth = 0;
  for (let match = token.exec(source); match; match = token.exec(source)) {
    if (match[0].length === 1) depth += '(['.includes(match[0]) ? 1 : -1;
    if (depth === 0) return token.lastIndex;
  }
  return start + 1;
}

/** The offset after `Model.Photo("x").Url` or `(a + b)`. */
function afterExpression(source: string, start: number): number {
  if (source[start] === '(') return afterBrackets(source, start);
  const name = /\w+(?:\??\.\w+)*|(?:\??\.\w+)+/y;
  let end = start;
  for (name.lastIndex = end; name.test(source); name.lastIndex = end) {
    end = name.lastIndex;
    while (/[([]/.test(source.charAt(end))) end = afterBrackets(source, end);
  }
  return end;
}

/** As for Razor itself, an `@` within a word starts no code: `logo@2x.png`. Blocks stay, as they hold markup. */
function maskRazor(source: string): string {
  let masked = '';
  for (const { 0: sign, index } of source.matchAll(/@@|@(?=\()|(?<![\p{L}\p{N}])@(?=[a-z_])/giu)) {
    if (index < masked.length) continue;
    const end = sign === '@@' ? index + 2 : afterExpression(source, index + 1);
    masked += source.slice(masked.length, index) + holes(source.slice(index, end));
  }
  return masked + source.slice(masked.length);
}

/** A call that only puts the site's root before a literal URL comes to that URL. */
const ROOTED_LITERAL =
  /(@(?:Url\.Content|Href)\("|<%[=:#]\s*(?:Page\.)?Resolve(?:Client)?Url\(")([^"\\]*)("\)(?:\s*%>)?)/g;

const unwrapLiterals = (source: string): string =>
  source.replace(
    ROOTED_LITERAL,
    (_call, before: string, url: string, after: string) => blank(before) + url + blank(after),
  );

const RAZOR_COMMENT = /@\*.*?\*@|^[ \t]*\/\/[^\r\n]*/gms;

export function findInRazor(file: string): Finding[] {
  const source = unwrapLiterals(file.replace(/<!--.*?-->/gs, blank).replace(RAZOR_COMMENT, blank));
  return findInMarkup(source, maskRazor(source));
}

/** What a macro holds between its tags is Razor. */
const INLINE_MACRO = /(<umbraco:macro\b(?:"[^"]*"|[^">])*(?<!\/)>)(.*?)(?=<\/umbraco:macro)/gis;

const inMacros = (markup: string, edit: (razor: string) => string): string =>
  markup.replace(INLINE_MACRO, (_macro, tag: string, razor: string) => tag + edit(razor));

export function findInWebForms(file: string): Finding[] {
  const markup = file.replace(/<%--.*?--%>|<!--.*?-->/gs, blank);
  const source = unwrapLiterals(inMacros(markup, (razor) => razor.replace(RAZOR_COMMENT, blank)));
  const masked = inMacros(source, maskRazor).replace(/<%.*?%>|<umbraco:(?:item|macro)\b(?:"[^"]*"|[^">])*>/gis, holes);
  return findInMarkup(source, masked);
}

/** Umbraco's copy of all published content. */
export const isContentCache = (file: string): boolean => path.basename(file).toLowerCase() === 'umbraco.config';

export const findInContentCache = (xml: string): Finding[] => findingsOf(scanXml(xml, scanValue), xml);

/** In C# and Visual Basic, any URL may yet be added to. */
export function findInServerCode(file: string): Finding[] {
  const source = file.replace(/^[ \t]*(?:\/\/|')[^\r\n]*/gm, blank);
  return maskedFindings({ source, masked: holes(source), references: [], literalOf: wholeUrl });
}

/** Every instruction but `xsl:attribute`, whose text may be a whole URL. */
const XSL_INSTRUCTION = /<\/?xsl:(?!attribute\b)(?:"[^"]*"|'[^']*'|[^"'>])*>/g;
const XSL_TEXT = /<\/?xsl:text\b[^>]*>/g;
const XPATH = /\{\{|\{[^{}<>]*\}/g;

export function findInXslt(file: string): Finding[] {
  const source = file.replace(/<!--.*?-->/gs, blank);
  const masked = source
    .replace(XSL_TEXT, blank)
    .replace(XSL_INSTRUCTION, holes)
    .replace(/="[^"]*"|='[^']*'/g, (value) => value.replace(XPATH, (code) => (code === '{{' ? code : holes(code))));
  return maskedFindings({
    source,
    masked,
    references: scanXml(masked, scanValue),
    literalOf(reference) {
      // White space between two `xsl:text`s is not part of the result, and a doubled brace is a brace.
      if (/<\/?xsl:/.test(source.slice(reference.start, reference.end))) return undefined;
      return wholeUrl({ ...reference, kind: 'url', url: reference.url.replace(/([{}])\1/g, '$1') });
    },
  });
}
