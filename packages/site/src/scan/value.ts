import { scanSrcset } from './attribute.ts';
import { scanCss } from './css.ts';
import { scanHtml } from './html.ts';
import { scanJson } from './json.ts';
import { mayHoldReference } from './mention.ts';
import { type Reference, urlIn } from './reference.ts';

const JSON_START = /^\s*(?:\{\s*"|\[\s*["[{\d])/;
const HTML_TAG = /<[a-z][^<>]*>/i;
const CSS_IMAGE = /\b(?:url|image-set)\(/i;
const SRCSET_DESCRIPTOR = /\s\d+(?:\.\d+)?[wx]\s*(?:,|$)/;

/** Markdown as it was typed. Its code samples look like HTML. */
const isMarkdown = (text: string): boolean => !/^\s*</.test(text) && /`|^~~~/m.test(text);

/** A string whose language nothing declares: a script literal, a value in JSON, a `data-` attribute. */
export function scanValue(text: string): Reference[] {
  if (!mayHoldReference(text)) return [];
  if (JSON_START.test(text)) return scanJson(text, scanValue);
  if (SRCSET_DESCRIPTOR.test(text) && !/["'<]/.test(text)) return scanSrcset(text);
  // Without a query, the handler's name is more likely a word than a URL.
  const whole = text.includes('?') ? urlIn(text) : [];
  // Nothing says where a relative path in a string starts from.
  if (whole[0]?.kind === 'marked-path' && !text.startsWith('/')) return [];
  if (whole.length > 0 || isMarkdown(text)) return whole;
  if (HTML_TAG.test(text)) return scanHtml(text, scanValue);
  return CSS_IMAGE.test(text) ? scanCss(text) : [];
}
