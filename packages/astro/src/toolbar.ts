import { pathToFileURL } from 'node:url';
import { inspectorUrl } from '@imagegen/vite';
import type { AstroIntegration } from 'astro';
import { baseOf, ownFile } from './site.ts';

const ICON =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="currentColor" stroke-width="2" stroke-linecap="round" stroke-linejoin="round" aria-hidden="true"><rect x="2" y="3" width="20" height="18" rx="3"/><circle cx="8.5" cy="9" r="1.5"/><path d="m22 16-6-6L5 21"/></svg>';

/** Links to the inspector from the dev toolbar and the start-up lines. */
export function inspectorLinks(): AstroIntegration {
  let base = '/';
  let currentUrl = (): string | undefined => undefined;
  return {
    name: 'imagegen:inspector',
    hooks: {
      'astro:config:setup': ({ addDevToolbarApp }) => {
        const entrypoint = pathToFileURL(ownFile('toolbar-app.js'));
        addDevToolbarApp({ id: 'imagegen', name: 'ImageGen', icon: ICON, entrypoint });
      },
      'astro:config:done': ({ config }) => {
        base = baseOf(config);
      },
      'astro:server:setup': ({ server }) => {
        currentUrl = () => inspectorUrl(server, base);
      },
      'astro:server:start': ({ logger }) => {
        const url = currentUrl();
        // Astro prints its own addresses right after this hook.
        if (url) setImmediate(() => logger.info(url));
      },
    },
  };
}
