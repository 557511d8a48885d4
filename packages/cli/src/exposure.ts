import { BlockList, isIPv6 } from 'node:net';

const loopback = new BlockList();
loopback.addSubnet('127.0.0.0', 8);
loopback.addAddress('::1', 'ipv6');

/** `address` is the one that the server is bound to, so a host name has been resolved. */
export function exposureWarning(address: string, secret: string | undefined): string | undefined {
  if (secret !== undefined || loopback.check(address, isIPv6(address) ? 'ipv6' : 'ipv4')) return undefined;
  const risk = `Anyone who can reach ${address} can resize any image, and get it without its watermark.`;
  return `${risk} Set IMAGEGEN_SECRET, or \`secret\` in imagegen.config.js.`;
}
