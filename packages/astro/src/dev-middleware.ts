import type { MiddlewareHandler } from 'astro';
import { ask } from './components/ask.ts';
import { inParts } from './parts.ts';

const TAG_OR_MARKER = /(?:<|&lt;|\\u003c|[?&;]|\\u0026)imagegen\b/i;

/** Markdown passes `<ImageGen>` through as HTML. A build compiles it in its output; in dev, this does. */
export const onRequest: MiddlewareHandler = async ({ url }, next) => {
  const response = await next();
  const { status, statusText, headers, body } = response;
  const language = (['html', 'xml', 'json'] as const).find((each) => headers.get('content-type')?.includes(each));
  if (!language || !body) return response;

  const rewrite = async (part: Uint8Array): Promise<Uint8Array> => {
    const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(part);
    if (!TAG_OR_MARKER.test(text)) return part;
    const rewritten = await ask('page', { text, pathname: url.pathname, language });
    return rewritten === text ? part : new TextEncoder().encode(rewritten);
  };
  const result = new Response(await inParts(body, rewrite), { status, statusText, headers });
  result.headers.delete('content-length');
  return result;
};
