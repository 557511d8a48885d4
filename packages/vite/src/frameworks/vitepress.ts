import { assetPaths, type Logger } from '@imagegen/site';
import type { Plugin, ResolvedConfig } from 'vite';
import { plainUrl } from '../build/urls.ts';
import { type Framework, insertPlugin } from './framework.ts';

interface SiteConfig {
  root: string;
  outDir: string;
  assetsDir: string;
  site: { base: string };
  sitemap?: { hostname: string };
  logger: Logger;
  buildEnd?: ((config: SiteConfig) => unknown) | undefined;
}

/** Themes give the pictures of front matter to `withBase`, which would add the base to a URL that has it. */
const keepBase = (folder: string): Plugin => ({
  name: 'imagegen:vitepress-base',
  transform(code, id) {
    if (!id.endsWith('/client/app/utils.js')) return undefined;
    const guard = ` if ($1.startsWith(${JSON.stringify(folder).replaceAll('$', '$$$$')})) return $1;`;
    return { code: code.replace(/function withBase\((\w+)\) \{/, `$&${guard}`), map: null };
  },
});

export default function vitePress(config: ResolvedConfig): Framework {
  const siteConfig = (config as ResolvedConfig & { vitepress: SiteConfig }).vitepress;
  const { root, assetsDir, site, sitemap, logger } = siteConfig;
  return {
    defaults: { root, site: sitemap?.hostname },
    base: site.base,
    pathOf: assetPaths(assetsDir),
    urlOf: (name) => plainUrl(name, 'index.html', config),
    output: () => [siteConfig.outDir],
    logger,
    attach({ finish }, each) {
      insertPlugin(each, keepBase(`${site.base}${assetsDir}/`));
      const { buildEnd } = siteConfig;
      // The site's own hook comes first, as it may write a feed.
      siteConfig.buildEnd = async (given) => {
        await buildEnd?.(given);
        await finish();
      };
    },
  };
}
