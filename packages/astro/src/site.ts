import path, { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { AstroConfig } from 'astro';

export const folderOf = (url: URL): string => path.resolve(fileURLToPath(url));

/** A file of ours that Astro is to bundle into the site. */
export const ownFile = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/** With both slashes. */
export const baseOf = ({ base }: AstroConfig): string => posix.join('/', base, '/');

export function assetUrlOf(config: AstroConfig, fileName: string): string {
  const { assets, assetsPrefix } = config.build;
  const prefix =
    typeof assetsPrefix === 'object'
      ? (assetsPrefix[path.extname(fileName).slice(1)] ?? assetsPrefix.fallback)
      : assetsPrefix;
  return `${(prefix || baseOf(config)).replace(/\/$/, '')}/${posix.join(assets, fileName)}`;
}

/** One name for a page, whether it is known by its URL or by its file in the output. */
export function pageName(pathname: string, config: AstroConfig): string {
  const base = baseOf(config);
  const inSite = `${pathname}/`.startsWith(base) ? pathname.slice(base.length) : pathname;
  return posix.join('/', inSite).replace(/(?:\/index)?\.html$|\/$/, '') || '/';
}
