import { isOnSite } from './url.ts';

/** `x.jpg`, `~/x.jpg` and `\a\..\x.jpg` all become `/x.jpg`. Undefined when `..` climbs out of the root. */
export function normalisePath(written: string): string | undefined {
  const segments: string[] = [];
  for (const segment of written.replace(/^~(?=[/\\])/, '').split(/[/\\]/)) {
    if (segment === '' || segment === '.') continue;
    if (segment !== '..') segments.push(segment);
    else if (segments.pop() === undefined) return undefined;
  }
  return `/${segments.join('/')}`;
}

const ORIGIN = /^https?:\/\/[^/\\?#]*/i;

export function isRemote(written: string, site: string | undefined): boolean {
  return ORIGIN.test(written) && !isOnSite(written, site);
}

export function decodedPath(encoded: string): string {
  try {
    return decodeURIComponent(encoded);
  } catch {
    return encoded;
  }
}

/** The normalised paths that a written name may mean. A URL on the site's own host is such a path. */
export function localPaths(spellings: readonly string[], site: string | undefined): string[] {
  return spellings
    .filter((written) => !isRemote(written, site))
    .flatMap((written) => {
      const local = written.replace(ORIGIN, '');
      return local === written ? [local] : [local, decodedPath(local)];
    })
    .flatMap((local) => normalisePath(local) ?? []);
}
