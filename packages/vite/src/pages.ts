import { browserCode, resolveStandIns, rewriteText } from '@imagegen/site';
import type { Plugin } from 'vite';
import type { Host } from './host.ts';
import { whereIs } from './transform.ts';

interface PageSite {
  host: Host;
  urlOf(fileName: string): string;
}

/** A builder evaluates the config for each environment, and calls the hooks for pages on that copy of the plugin. */
const sitesByPage = new Map<string, PageSite>();

/** Rewrites the references in `index.html` and its like. */
export function pagePlugins(own: Host): Plugin[] {
  const siteOf = (file: string): PageSite => sitesByPage.get(file) ?? { host: own, urlOf: String };

  const first: Plugin = {
    name: 'imagegen:pages',
    transform: {
      order: 'pre',
      filter: { id: /\.html$/ },
      handler(_html, id) {
        if (this.environment.mode !== 'build' || !id.endsWith('.html')) return;
        sitesByPage.set(id, { host: own, urlOf: (fileName) => own.assetUrl(fileName, this) });
      },
    },
    transformIndexHtml: {
      order: 'pre',
      async handler(html, { filename, server }) {
        if (server) sitesByPage.delete(filename);
        const { host, urlOf } = siteOf(filename);
        const rewriting = { ...whereIs(filename, host), ...browserCode, language: 'html', isSource: true } as const;
        const rewritten = (await rewriteText(html, rewriting))?.toString();
        // Its files are announced now: by the time that it is finished, other plugins would see them.
        if (rewritten) resolveStandIns(rewritten, urlOf);
        return rewritten;
      },
    },
  };

  const last: Plugin = {
    name: 'imagegen:finished-pages',
    apply: 'build',
    transformIndexHtml: {
      order: 'post',
      handler: (html, { filename }) => resolveStandIns(html, siteOf(filename).urlOf),
    },
  };
  return [first, last];
}
