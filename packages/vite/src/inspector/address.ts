import type { ViteDevServer } from 'vite';

const NAME = '__imagegen';
export const PAGE = 'inspector.html';

/** `base` has its last slash, and so has the result. */
export const rootOfInspector = (base: string): string => `${base}${NAME}/`;

/** What follows the inspector's root in a URL, whether or not that has `base`. Undefined for all other URLs. */
export function inspectorRoute(url: string, base: string): string | undefined {
  const prefix = [base + NAME, `/${NAME}`].find((each) => url.startsWith(each));
  const rest = url.slice(prefix?.length);
  if (prefix === undefined || /^[^/?]/.test(rest)) return undefined;
  return /^\/?(?:\?|$)/.test(rest) ? PAGE : rest.slice(1);
}

/** Undefined until the server listens. */
export function inspectorUrl({ resolvedUrls }: Pick<ViteDevServer, 'resolvedUrls'>, base: string): string | undefined {
  const site = resolvedUrls?.local[0] ?? resolvedUrls?.network[0];
  return site && new URL(base + NAME, site).href;
}
