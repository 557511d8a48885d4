import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Engine } from '../engine.ts';
import { type LiveOptions, respond } from './respond.ts';

export type FetchHandler = (request: Request) => Promise<Response>;
export type Middleware = (request: IncomingMessage, response: ServerResponse, next?: (error?: unknown) => void) => void;

/** Answers whatever the path is: the caller's router has already chosen it. */
export function createFetch(engine: Engine, options: LiveOptions = {}): FetchHandler {
  return async ({ method, url, headers }) => {
    const header = (name: string): string | undefined => headers.get(name) ?? undefined;
    const { body, ...init } = await respond(engine, { method, url, header }, options);
    return new Response(body, init);
  };
}

const HANDLER_PATH = /^[^?]*\/imagegen\.as[hp]x(?:\?|$)/i;

/** Answers ImageGen URLs under any folder, and passes on all others. */
export function createMiddleware(engine: Engine, options: LiveOptions = {}): Middleware {
  return (request, response, next) => {
    // Connect and Express cut the path that a middleware is mounted on from `url`.
    const { method = 'GET', originalUrl, url = '' } = request as IncomingMessage & { originalUrl?: string };
    if (![url, originalUrl ?? ''].some((each) => HANDLER_PATH.test(each))) {
      if (next) next();
      else response.writeHead(404, { 'content-type': 'text/plain' }).end('Not found\n');
      return;
    }
    const header = (name: string): string | undefined => request.headers[name]?.toString();
    respond(engine, { method, url, header }, options)
      .then(({ status, headers, body }) => response.writeHead(status, headers).end(body))
      .catch((error: unknown) => (next ? next(error) : response.destroy()));
  };
}
