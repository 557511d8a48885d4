import type { Dispatcher, Response } from 'undici';
import { productVersion } from '../../version.ts';

export type HttpHeaders = Record<string, string>;

let agent: { proxies: string; dispatcher: Dispatcher } | undefined;

/** One GET, through the proxy that the environment names. It follows no redirect. */
export async function get(url: string, headers: HttpHeaders, signal: AbortSignal): Promise<Response> {
  const { EnvHttpProxyAgent, fetch } = await import('undici');
  // The agent keeps connections open, but reads the environment only once.
  const proxies = ['http_proxy', 'HTTP_PROXY', 'https_proxy', 'HTTPS_PROXY'].map((name) => process.env[name]).join(' ');
  // Many proxies refuse to tunnel to a plain HTTP port.
  if (agent?.proxies !== proxies) agent = { proxies, dispatcher: new EnvHttpProxyAgent({ proxyTunnel: false }) };
  return fetch(url, {
    headers: { 'user-agent': `imagegen/${productVersion}`, ...headers },
    redirect: 'manual',
    dispatcher: agent.dispatcher,
    signal,
  });
}
