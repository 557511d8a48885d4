import { isOptimizing } from 'virtual:imagegen';
import type { MiddlewareHandler } from 'astro';
import { ask } from './components/ask.ts';
import { inParts, type Part } from './stream-parts.ts';

/** Most responses are whole by then. One that stays open is passed on at this pace. */
const PATIENCE_MS = 200;
/** A page that a build will prerender does end, and `optimize` has to see all of it. */
const PAGE_PATIENCE_MS = 20_000;

/** Gives a response what a build's pass would give it: Markdown's tags are compiled, and plain pictures taken. */
export const onRequest: MiddlewareHandler = async ({ url: { pathname }, isPrerendered }, next) => {
  const response = await next();
  const { status, statusText, headers, body } = response;
  const language = (['html', 'xml', 'json'] as const).find((each) => headers.get('content-type')?.includes(each));
  if (!language || !body) return response;

  const isOptimized = isOptimizing && language === 'html';
  const rewrite = async (bytes: Uint8Array, part: Part): Promise<Uint8Array> => {
    const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
    // What is still to come of a page may need our CSS in its head.
    const isHead = language === 'html' && part === 'first' && /^\s*<!doctype/i.test(text);
    if (!isOptimized && !isHead && !/imagegen/i.test(text)) return bytes;
    const rewritten = await ask('page', {
      text,
      pathname,
      language,
      part: part && (isHead ? 'first' : 'later'),
      isPrerendered,
    });
    return rewritten === text ? bytes : new TextEncoder().encode(rewritten);
  };
  const stream = await inParts(body, isOptimized && isPrerendered ? PAGE_PATIENCE_MS : PATIENCE_MS, rewrite);
  const result = new Response(stream, { status, statusText, headers });
  result.headers.delete('content-length');
  return result;
};
