import { ImageGenError } from '../../errors/errors.ts';

/** No domain holds a zero byte, and XML cannot. */
const PATTERN = '\0pattern ';

/** An entry for the list that admits the URLs whose origin and path match. It is for a host's own list, not for users. */
export const patternEntry = (pattern: string): string => PATTERN + pattern;

/** Reading a domain as a URL settles its letter case, its script and its default port. */
export function isListed(address: string, domains: readonly string[]): boolean {
  const { protocol, origin, pathname } = new URL(address);
  const patterns = domains
    .filter((each) => each.startsWith(PATTERN))
    .map((each) => new RegExp(each.slice(PATTERN.length)));
  if (/^https?:$/.test(protocol) && patterns.some((pattern) => pattern.test(origin + pathname))) return true;
  const roots = /^https?:$/.test(protocol) ? domains.map((domain) => `${protocol}//${domain.trim()}`) : [];
  return roots.some((root) => URL.canParse(root) && new URL(root).href === `${origin}/`);
}

/** The message leaves the host to the hint, as it may be that of a hidden ImageBaseDir. */
export function requireListed(address: string, domains: readonly string[], isRedirect: boolean): void {
  const { host, username, password } = new URL(address);
  const subject = isRedirect ? 'It redirects to an address' : 'It has an address';
  if (username || password) {
    throw new ImageGenError('remote-forbidden', `${subject} with a user name or password.`, {
      hint: `Use an address on ${host} that needs none.`,
    });
  }
  if (isListed(address, domains)) return;
  throw new ImageGenError('remote-forbidden', `${subject} whose host is not on the whitelist.`, {
    hint: `Add "${host}" to RemoteDomainWhiteList or the \`remoteDomains\` option. If the host is your own, set \`site\`.`,
  });
}
