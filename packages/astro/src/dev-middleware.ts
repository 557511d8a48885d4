import type { MiddlewareHandler } from 'astro';
import { ask } from './components/ask.ts';

/** Markdown passes `<ImageGen>` through as HTML. A build compiles it in its output; in dev, this does. */
export const onRequest: MiddlewareHandler = async ({ url }, next) => {
  const response = await next();
  const isText = /html|xml|json/.test(response.headers.get('content-type') ?? '');
  const text = isText && response.body ? await response.clone().text() : '';
  if (!/(?:<|&lt;|\\u003c)imagegen\b/i.test(text)) return response;
  const { status, headers } = response;
  const rewritten = new Response(await ask('page', { text, pathname: url.pathname }), { status, headers });
  rewritten.headers.delete('content-length');
  return rewritten;
};
