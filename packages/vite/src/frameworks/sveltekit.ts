import { rmSync } from 'node:fs';
import path from 'node:path';
import { HANDLER_NAME, mentionsHandler, writeAtomically } from '@imagegen/core';
import { assetPaths, MENTION } from '@imagegen/site';
import type { Plugin, ResolvedConfig } from 'vite';
import { type Framework, insertPlugin, keepBase } from './framework.ts';

type OnHttpError = 'fail' | 'warn' | 'ignore' | ((details: { path: string; message: string }) => void) | undefined;

interface KitOptions {
  appDir: string;
  outDir: string;
  files: { assets: string };
  paths: { base: string; assets: string; origin?: string };
  prerender: { handleHttpError: OnHttpError };
  adapter?: { adapt(builder: unknown): unknown };
}

function optionsOf({ plugins }: ResolvedConfig): KitOptions {
  const options = plugins.find(({ name }) => name === 'vite-plugin-sveltekit-setup')?.api.options;
  // Version 2 keeps them one level down.
  return 'appDir' in options ? options : options.kit;
}

/** The crawler follows every `src`, and so meets the URLs that the pass is yet to rewrite. */
const passingOurs =
  (own: OnHttpError): OnHttpError =>
  (details) => {
    if (mentionsHandler(details.path) || own === 'ignore') return;
    if (typeof own === 'function') return own(details);
    if (own === 'warn') return console.warn(details.message);
    throw Object.assign(new Error(details.message), { stack: details.message });
  };

/** What `%sveltekit.assets%` in app.html is compiled to. It would make a computed URL of a whole one. */
const ASSETS_BEFORE_URL = /" \+ assets \+ "(?=\/imagegen\.as[hp]x\?)/gi;

const wholeShellUrls = (isShell: (file: string) => boolean): Plugin => ({
  name: 'imagegen:sveltekit-shell',
  transform: {
    order: 'pre',
    filter: { code: MENTION },
    handler: (code, id) => (isShell(id) ? { code: code.replace(ASSETS_BEFORE_URL, ''), map: null } : undefined),
  },
});

export default function svelteKit(config: ResolvedConfig): Framework {
  const kit = optionsOf(config);
  const { appDir, paths, files } = kit;
  const outDir = path.resolve(config.root, kit.outDir);
  const client = path.join(outDir, 'output/client');
  // The crawler does not ask for a file that is there.
  const decoy = path.join(client, HANDLER_NAME);
  const isShell = (file: string): boolean =>
    /^generated\/(?:\w+\/)?server(?:\/internal)?\.js$/.test(path.relative(outDir, file).replaceAll(path.sep, '/'));
  const urlOf = (name: string): string => `${paths.assets || paths.base}/${name}`;
  const folder = `${appDir}/immutable/assets`;
  return {
    defaults: { publicDir: path.resolve(config.root, files.assets), site: paths.origin },
    base: `${paths.base}/`,
    urlOf,
    pathOf: assetPaths(folder),
    output: () => [
      client,
      ...['pages', 'dependencies', 'data'].map((each) => path.join(outDir, 'output/prerendered', each)),
    ],
    isShell,
    attach({ publish, finish }, each) {
      const options = optionsOf(each);
      options.prerender.handleHttpError = passingOurs(options.prerender.handleHttpError);
      const end = async (): Promise<void> => {
        rmSync(decoy, { force: true });
        await finish();
      };
      const { adapter } = options;
      if (adapter) options.adapter = { ...adapter, adapt: (builder) => end().then(() => adapter.adapt(builder)) };
      insertPlugin(each, wholeShellUrls(isShell), 'imagegen:sources');
      insertPlugin(each, keepBase('asset', /\/runtime\/app\/paths\/(?:client|server)\.js$/, urlOf(`${folder}/`)));
      insertPlugin(each, {
        name: 'imagegen:sveltekit',
        writeBundle: {
          order: 'pre',
          sequential: true,
          async handler() {
            await publish();
            if (this.environment.name !== 'serviceWorker') writeAtomically(decoy, '');
          },
        },
        buildApp: { order: 'post', handler: async () => (each.builder ? end() : undefined) },
      });
    },
  };
}
