import type { Dispatcher, Response } from 'undici';
import { productVersion } from '../../version.ts';
import { proxyAddressFor } from './proxy.ts';

export type HttpHeaders = Record<string, string>;

/** By their proxy. Each keeps its connections open, and minds NO_PROXY. */
const agents = new Map<string, Dispatcher>();

/** One GET, through the proxy that the environment names. It follows no redirect. */
export async function get(url: string, headers: HttpHeaders, signal: AbortSignal): Promise<Response> {
  const { EnvHttpProxyAgent, fetch } = await import('undici');
  const proxy = proxyAddressFor(new URL(url).protocol);
  // Many proxies refuse to tunnel to a plain HTTP port.
  const dispatcher =
    agents.get(proxy) ?? new EnvHttpProxyAgent({ httpProxy: proxy, httpsProxy: proxy, proxyTunnel: false });
  agents.set(proxy, dispatcher);
  return fetch(url, {
    headers: { 'user-agent': `imagegen/${productVersion}`, ...headers },
    redirect: 'manual',
    dispatcher,
    signal,
  });
}
