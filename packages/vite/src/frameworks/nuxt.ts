// What `modules: ['imagegen/nuxt']` gives.
import path from 'node:path';
import { type ImageGenOptions, optionsFiles } from '@imagegen/core';
import { assetPaths } from '@imagegen/site';
import { createPlugins } from '../plugin.ts';
import type { Framework } from './framework.ts';
import { nitroPlugins } from './nitro.ts';

interface Nitro {
  options: { static: boolean; output: { publicDir: string } };
}

/** As much of Nuxt as we use, so that the package needs none of Nuxt's. */
interface Nuxt {
  options: {
    dev: boolean;
    logLevel: string;
    watch: unknown[];
    rootDir: string;
    srcDir: string;
    serverDir: string;
    buildDir: string;
    dir: { public: string };
    app: { baseURL: string; buildAssetsDir: string; cdnURL: string };
    site?: { url?: string };
    imagegen?: ImageGenOptions;
    vite: { plugins?: unknown[] };
    nitro: { rollupConfig?: { plugins?: unknown } };
  };
  hook(name: 'nitro:build:public-assets', hook: (nitro: Nitro) => unknown): void;
  hook(name: 'prepare:types', hook: (types: { references: object[] }) => void): void;
}

const withSlash = (base: string): string => base.replace(/\/?$/, '/');

/** Takes its options from `imagegen` in nuxt.config, or from beside its name in `modules`. */
export default function imagegen(inline: ImageGenOptions | undefined, { options, hook }: Nuxt): void {
  const { rootDir, srcDir, app } = options;
  const base = withSlash(app.baseURL.replace(/^\.\//, '/'));
  let output = '';
  let isPublicReady = false;
  const framework: Framework = {
    defaults: { root: rootDir, srcDir, publicDir: path.resolve(rootDir, options.dir.public), site: options.site?.url },
    base,
    urlOf: (name) => withSlash(app.cdnURL || base) + name,
    pathOf: assetPaths(app.buildAssetsDir.replace(/^\//, '')),
    output: () => [output],
    logger: options.logLevel === 'silent' ? undefined : console,
    attach() {},
  };
  const own = { ...options.imagegen, ...inline };
  const site = createPlugins(own, framework);
  options.watch.push(...optionsFiles(own, rootDir));
  options.vite.plugins = [...(options.vite.plugins ?? []), ...site.plugins];

  // A server's list of public files is made as it is bundled, so the output must be finished just before that.
  const onStart = async (): Promise<void> => (isPublicReady ? site.steps.finish() : undefined);
  const rollup = options.nitro.rollupConfig ?? {};
  options.nitro.rollupConfig = {
    ...rollup,
    plugins: [...nitroPlugins(site, options, onStart), ...[rollup.plugins ?? []].flat()],
  };
  hook('nitro:build:public-assets', async (nitro) => {
    [output, isPublicReady] = [nitro.options.output.publicDir, true];
    if (nitro.options.static) await site.steps.finish();
  });
  hook('prepare:types', ({ references }) => void references.push({ types: 'imagegen/client' }));
}

imagegen.getMeta = async (): Promise<{ name: string; configKey: string }> => ({
  name: 'imagegen',
  configKey: 'imagegen',
});
