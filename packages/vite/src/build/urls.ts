import { assetPaths, isRelativeBase, type PathOf, urlFrom } from '@imagegen/site';
import type MagicStringType from 'magic-string';
import type { ResolvedConfig, Rollup } from 'vite';
import { namePatternOf } from './name-pattern.ts';

type Config = Rollup.PluginContext['environment']['config'];

export const pathsOf = ({ build }: Pick<Config, 'build'>): PathOf => assetPaths(build.assetsDir, namePatternOf(build));

/** The URL of a built file where Vite itself writes none: in a public file, or after the site's own host. */
export function plainUrl(
  path: string,
  from: string,
  { base, experimental }: Pick<Config, 'base' | 'experimental'>,
): string {
  const hostType = /\.css$/.test(from) ? 'css' : 'html';
  const own = experimental.renderBuiltUrl?.(path, { hostId: from, hostType, type: 'asset', ssr: false });
  if (own && typeof own === 'string') return own;
  const isRelative = (typeof own === 'object' ? own.relative : undefined) ?? isRelativeBase(base);
  return urlFrom(from, path, isRelative ? './' : base);
}

/** Whether a script may learn a file's URL only when it runs. */
export function isUrlComputed({ base, consumer, experimental }: Config): boolean {
  return experimental.renderBuiltUrl !== undefined || (consumer === 'client' && isRelativeBase(base));
}

/** A library does not know where its files will be served. An app's bundler follows `new URL(…, import.meta.url)`. */
export function makeLibraryUrlsRelative(
  { build, base, experimental }: ResolvedConfig,
  isOurs: (path: string) => boolean,
): void {
  if (!build.lib || base !== '/') return;
  experimental.renderBuiltUrl ??= (path, { hostId, hostType }) => {
    if (!isOurs(path)) return undefined;
    // Vite takes a library's stylesheet to lie in `assetsDir`, but without a pattern puts it at the top.
    return hostType === 'css' && !namePatternOf(build) ? `./${urlFrom(hostId, path, './')}` : { relative: true };
  };
}

/** Vite replaces this with the URL that suits the file it ends up in. It is internal to Vite, so a test pins it. */
export const placeholderOf = (handle: string): string => `__VITE_ASSET__${handle}__`;

const CALL = /(?:\/\* [@#]__PURE__ \*\/ ?)?__IMAGEGEN_URL__\(\s*["'`]([\w$]+)["'`]\s*\)/g;

/**
 * Vite puts code in place of a placeholder only between double quotes, and a bundler changes quotes and joins strings.
 * It cannot do so to a call, which therefore stands there until the chunk is written.
 */
export const expressionOf = (handle: string): string => `/* @__PURE__ */ __IMAGEGEN_URL__("${handle}")`;

export async function resolveExpressions(code: string): Promise<MagicStringType | undefined> {
  if (!code.includes('__IMAGEGEN_URL__')) return undefined;
  const { default: MagicString } = await import('magic-string');
  return new MagicString(code).replace(CALL, (_call, handle: string) => `("${placeholderOf(handle)}")`);
}

/** Finds the placeholders of these handles anywhere, and any other where a URL would start. */
export function placeholderPattern(handles: readonly string[]): RegExp | undefined {
  if (handles.length === 0) return undefined;
  const ours = handles.map((handle) => handle.replaceAll('$', '\\$')).join('|');
  return new RegExp(
    `__VITE_ASSET__(?:${ours})__|(?<=(?:(?:src|srcset|href)=|url\\()["']?)__VITE_ASSET__[\\w$]+|__IMAGEGEN_URL__(?=\\()`,
    'g',
  );
}
