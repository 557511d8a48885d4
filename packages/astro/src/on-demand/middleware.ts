import { pageCss } from 'virtual:imagegen-page-css';
import { allowing, withStyles } from '@imagegen/site/page-css';
import type { MiddlewareHandler } from 'astro';

/** By then, the place for our style has come. */
const PAST_HEAD = /<\/head>|<body\b|<img\b/i;
const MAX_HEAD = 100_000;

/** Puts our CSS into a page that is rendered on demand, and holds back only its head. */
export const onRequest: MiddlewareHandler = async ({ isPrerendered }, next) => {
  const response = await next();
  const { status, statusText, headers, body } = response;
  const isPage =
    /^text\/html(?:; ?charset=utf-8)?$/i.test(headers.get('content-type') ?? '') && !headers.has('content-encoding');
  if (!pageCss || isPrerendered || !body || !isPage) return response;

  const { css, hash } = pageCss;
  let head: string | undefined = '';
  // A server island or a partial goes into a page that has the style.
  const styled = (html: string): string => (/^\s*<(?:!doctype|html)/i.test(html) ? withStyles(html, [css]) : html);
  const styling = new TransformStream<string, string>({
    transform(text, controller) {
      if (head === undefined) return controller.enqueue(text);
      head += text;
      if (!PAST_HEAD.test(head) && head.length < MAX_HEAD && /^\s*<(?:!|html)/i.test(head)) return;
      controller.enqueue(styled(head));
      head = undefined;
    },
    flush: (controller) => void (head && controller.enqueue(styled(head))),
  });
  const stream = body.pipeThrough(new TextDecoderStream()).pipeThrough(styling).pipeThrough(new TextEncoderStream());
  const result = new Response(stream, { status, statusText, headers });
  const policy = headers.get('content-security-policy');
  if (policy) result.headers.set('content-security-policy', allowing(policy, [hash]));
  result.headers.delete('content-length');
  return result;
};
