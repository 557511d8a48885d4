import { assetPaths, type Logger } from '@imagegen/site';
import type { ResolvedConfig } from 'vite';
import { plainUrl } from '../build/urls.ts';
import { type Framework, insertPlugin, keepBase } from './framework.ts';

interface SiteConfig {
  root: string;
  outDir: string;
  assetsDir: string;
  site: { base: string };
  sitemap?: { hostname: string };
  logger: Logger;
  buildEnd?: ((config: SiteConfig) => unknown) | undefined;
}

/** VitePress takes a link of an unknown type for a page: it adds `.html`, calls the link dead, and routes its clicks. */
function declareHandlerAsFile({ env }: ResolvedConfig): void {
  const known = String(env.VITE_EXTRA_EXTENSIONS ?? '').split(',');
  const extensions = [...new Set([...known, 'ashx', 'aspx'])].filter(Boolean).join();
  for (const each of [process.env, env]) each.VITE_EXTRA_EXTENSIONS = extensions;
}

export default function vitePress(config: ResolvedConfig): Framework {
  const siteConfig = (config as ResolvedConfig & { vitepress: SiteConfig }).vitepress;
  const { root, assetsDir, site, sitemap, logger } = siteConfig;
  declareHandlerAsFile(config);
  return {
    defaults: { root, site: sitemap?.hostname },
    base: site.base,
    pathOf: assetPaths(assetsDir),
    urlOf: (name) => plainUrl(name, 'index.html', config),
    output: () => [siteConfig.outDir],
    logger,
    attach({ finish }, each) {
      // Themes give it the pictures of front matter.
      insertPlugin(each, keepBase('withBase', /\/client\/app\/utils\.js$/, `${site.base}${assetsDir}/`));
      const { buildEnd } = siteConfig;
      // The site's own hook comes first, as it may write a feed.
      siteConfig.buildEnd = async (given) => {
        await buildEnd?.(given);
        await finish();
      };
    },
  };
}
