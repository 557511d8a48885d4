import { setTimeout as sleep } from 'node:timers/promises';
import type { Response } from 'undici';
import { ImageGenError, systemCodeOf } from '../../errors/errors.ts';
import { enforceLimit, type Limits } from '../../errors/limits.ts';
import { get, type HttpHeaders } from './client.ts';
import { proxyFor } from './proxy.ts';
import { requireListed } from './whitelist.ts';

/** Plain data that is enough to download one file. */
export interface DownloadRequest {
  url: string;
  domains: readonly string[];
  limits: Limits;
}

/** One request on the way to a file. */
export interface Hop {
  url: string;
  status: number;
  /** Only those that bear on caching. */
  headers: HttpHeaders;
}

interface Download {
  /** The redirects, then the answer. */
  route: Hop[];
  /** Undefined when the copy in hand is still good. */
  bytes: Buffer | undefined;
}

/** A failure that may pass: it is worth a retry, and an old copy may stand in. */
export class Outage extends ImageGenError {
  readonly retryAfterMs: number | undefined;

  constructor(message: string, url: string, { cause, retryAfterMs }: { cause?: unknown; retryAfterMs?: number }) {
    const proxy = proxyFor(new URL(url).protocol);
    const way = proxy ? `, through the proxy in ${proxy.variable} unless NO_PROXY names the host` : '';
    super('remote-failed', message, { hint: `Check that ${url} can be reached from this machine${way}.`, cause });
    this.retryAfterMs = retryAfterMs;
  }
}

const REDIRECTS = [301, 302, 303, 307, 308];
const CACHING_HEADERS = ['age', 'cache-control', 'date', 'etag', 'expires', 'last-modified', 'pragma'];
/** Before the second and the third attempt, unless the host says how long. */
const PAUSES_MS = [200, 600];
const LONGEST_TIMER_MS = 2 ** 31 - 1;

function retryAfterOf({ headers }: Response): number | undefined {
  const value = headers.get('retry-after') ?? '';
  const wait = /^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

/** A header arrives as one character for each byte, and servers do put raw UTF-8 in this one. */
function locationOf({ headers }: Response): string | undefined {
  return headers
    .get('location')
    ?.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}

function conditionsOf({ headers }: Hop): HttpHeaders {
  return {
    // Else fetch adds `no-cache`, to which many servers never answer 304.
    'cache-control': 'max-age=0',
    ...(headers.etag && { 'if-none-match': headers.etag }),
    ...(headers['last-modified'] && { 'if-modified-since': headers['last-modified'] }),
  };
}

async function readBody({ headers, body }: Response, limits: Limits): Promise<Buffer> {
  enforceLimit(limits, 'remoteBytes', Number(headers.get('content-length')) || 0, 'Its size in bytes');
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of body ?? []) {
    length += chunk.length;
    enforceLimit(limits, 'remoteBytes', length, 'Its size in bytes so far');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The answer that ends a route, if it is not the file. */
function refusal(response: Response, url: string): ImageGenError {
  const { status } = response;
  const message = `Its host answered with status ${status}.`;
  if (status === 408 || status === 429 || status >= 500)
    return new Outage(message, url, { retryAfterMs: retryAfterOf(response) });
  return new ImageGenError('remote-failed', message, { hint: `Check that ${url} is public.` });
}

async function attempt(
  order: DownloadRequest,
  known: Hop | undefined,
  signal: AbortSignal,
): Promise<Download | undefined> {
  const route: Hop[] = [];
  for (let { url } = order; ; ) {
    requireListed(url, order.domains, route.length > 0);
    // An ETag means something only at the URL that gave it.
    const held = known?.url === url ? known : undefined;
    const response = await get(url, held ? conditionsOf(held) : {}, signal);
    const { status } = response;
    const headers = Object.fromEntries([...response.headers].filter(([name]) => CACHING_HEADERS.includes(name)));
    if (status === 304 && held) {
      const renewed = { ...held, headers: { ...held.headers, age: '0', date: new Date().toUTCString(), ...headers } };
      return { route: [...route, renewed], bytes: undefined };
    }
    route.push({ url, status, headers });
    if (status === 200 || status === 203) return { route, bytes: await readBody(response, order.limits) };
    if (status === 404 || status === 410) return undefined;

    const location = REDIRECTS.includes(status) && locationOf(response);
    if (!location || !URL.canParse(location, url)) throw refusal(response, url);
    enforceLimit(order.limits, 'remoteRedirects', route.length, 'The number of its redirects');
    url = new URL(location, url).href;
  }
}

function outageOf(cause: unknown, { url, limits }: DownloadRequest, timeUp: AbortSignal): Outage {
  const code = systemCodeOf(cause instanceof Error && cause.cause) ?? systemCodeOf(cause) ?? 'no reason given';
  const message = timeUp.aborted
    ? `Its download took over ${limits.remoteSeconds} s (option limits.remoteSeconds).`
    : `Its download failed (${code}).`;
  return new Outage(message, url, { cause });
}

/**
 * Undefined when the host has no such file. `known` is the answer that brought the copy in hand.
 * Messages call the file "it" and name no host, as requests that spell it differently share them.
 */
export async function download(order: DownloadRequest, known?: Hop): Promise<Download | undefined> {
  const allowedMs = Math.min(Math.ceil(order.limits.remoteSeconds * 1000), LONGEST_TIMER_MS);
  const deadline = Date.now() + allowedMs;
  const timeUp = AbortSignal.timeout(allowedMs);
  for (let retries = 0; ; retries++) {
    const unread = new AbortController();
    try {
      // Aborting frees the connections of answers whose bodies are of no use.
      return await attempt(order, known, AbortSignal.any([timeUp, unread.signal])).finally(() => unread.abort());
    } catch (cause) {
      const error = cause instanceof ImageGenError ? cause : outageOf(cause, order, timeUp);
      if (!(error instanceof Outage) || retries === PAUSES_MS.length) throw error;
      const pause = error.retryAfterMs ?? PAUSES_MS[retries] ?? 0;
      if (Date.now() + pause >= deadline) throw error;
      await sleep(pause);
    }
  }
}
