import { ImageGenError } from '../../errors/errors.ts';

/** The variable that names the proxy for `http:` or `https:`, if one does. */
export function proxyFor(protocol: string): { variable: string; value: string } | undefined {
  const plain = ['http_proxy', 'HTTP_PROXY'];
  const variables = protocol === 'https:' ? ['https_proxy', 'HTTPS_PROXY', ...plain] : plain;
  return variables
    .map((variable) => ({ variable, value: process.env[variable]?.trim() ?? '' }))
    .find(({ value }) => value);
}

/** Empty when there is none. As for curl, `proxy:3128` means `http://proxy:3128`. */
export function proxyAddressFor(protocol: string): string {
  const proxy = proxyFor(protocol);
  if (!proxy) return '';
  const address = proxy.value.includes('://') ? proxy.value : `http://${proxy.value}`;
  if (URL.canParse(address) && /^(?:https?|socks5?):/i.test(address)) return address;
  // The value may hold a password, and so is not repeated.
  throw new ImageGenError('remote-failed', `It cannot be downloaded, as ${proxy.variable} is no address of a proxy.`, {
    hint: `Set ${proxy.variable} to one such as http://proxy.example:3128, or unset it.`,
  });
}
