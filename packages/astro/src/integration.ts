import { type ImageGenOptions, optionsFiles } from '@imagegen/core';
import { Build } from '@imagegen/site';
import { type DevSession, devPlugin } from '@imagegen/vite';
import type { AstroIntegration } from 'astro';
import type { Plugin, Rollup } from 'vite';
import { discardFailedOutput, discardOutput, finishOutput } from './build/output.ts';
import { deploy } from './on-demand/deploy.ts';
import { canRunSharp, rendersOnDemand, routePatterns } from './on-demand/detect.ts';
import { inspectServerBundle, type ServerBundle } from './on-demand/inspect.ts';
import { vitePlugins } from './plugins.ts';
import { Run } from './run.ts';
import { baseOf, folderOf, ownFile } from './site.ts';
import { inspectorLinks } from './toolbar.ts';

/** Serves ImageGen URLs in dev, turns them into hashed files in a build, and powers `imagegen/components`. */
export function imagegen(options: ImageGenOptions = {}): AstroIntegration {
  let run: Run;
  let isBuild = false;
  let hasServer = false;
  let hasLiveRoute = false;
  let serverBundle: ServerBundle | undefined;
  const prerenderedFiles = new Set<string>();

  const isOnDemand = ({ environment }: Rollup.PluginContext): boolean =>
    hasServer &&
    environment.mode === 'build' &&
    environment.config.consumer === 'server' &&
    environment.name !== 'prerender';

  const inspector: Plugin = {
    name: 'imagegen:inspect-server',
    apply: 'build',
    async buildEnd(error) {
      if (!error && isOnDemand(this))
        serverBundle = await inspectServerBundle(this, run, prerenderedFiles, hasLiveRoute);
    },
  };

  async function finish(build: Build, clientDir: string): Promise<void> {
    const { config, originals, records, importedPictures } = run;
    const { settings } = build.engine;
    const serverDir = serverBundle && folderOf(config.build.server);
    try {
      await finishOutput(build, { config, clientDir, serverDir, originals });
    } finally {
      await build.engine.close();
      records?.save((hash) => build.uses(hash));
      if (settings.shard) discardOutput(config);
    }
    if (settings.shard) return;
    const isServed =
      serverBundle?.usesComponents || settings.open || settings.secret || settings.publicClasses.length > 0;
    if (!serverBundle || !serverDir || !hasLiveRoute || !isServed) return;
    const { importedFiles } = serverBundle;
    deploy({
      settings,
      serverDir,
      base: baseOf(config),
      siteRoot: folderOf(config.root),
      importedFiles,
      importedPictures,
    });
  }

  return {
    name: 'imagegen',
    hooks: {
      'astro:config:setup': ({ config, command, updateConfig, addMiddleware, addWatchFile, injectRoute }) => {
        isBuild = command === 'build';
        hasServer = isBuild && rendersOnDemand(config);
        hasLiveRoute = hasServer && canRunSharp(config);
        serverBundle = undefined;
        const plugins = [...vitePlugins({ run: () => run, isOnDemand, hasLiveRoute: () => hasLiveRoute }), inspector];
        if (command === 'dev') {
          plugins.push(devPlugin(() => run.session as DevSession));
          for (const file of optionsFiles(options, folderOf(config.root))) addWatchFile(file);
          addMiddleware({ order: 'pre', entrypoint: ownFile('dev-middleware.js') });
          updateConfig({ integrations: [inspectorLinks()] });
        }
        for (const pattern of hasLiveRoute ? routePatterns : []) {
          injectRoute({ pattern, entrypoint: ownFile('route.js'), prerender: false });
        }
        updateConfig({ vite: { plugins, resolve: { noExternal: ['imagegen'] }, ssr: { noExternal: ['imagegen'] } } });
      },
      'astro:routes:resolved': ({ routes }) => {
        // Another integration may have added an on-demand page.
        hasServer ||= isBuild && routes.some(({ isPrerendered, origin }) => !isPrerendered && origin !== 'internal');
        prerenderedFiles.clear();
        for (const { isPrerendered, entrypoint } of routes) if (isPrerendered) prerenderedFiles.add(entrypoint);
      },
      'astro:config:done': async ({ config, logger, injectTypes }) => {
        run?.stop();
        run = await Run.start(options, config, logger, isBuild);
        injectTypes({ filename: 'client.d.ts', content: '/// <reference types="imagegen/client" />\n' });
      },
      'astro:server:done': () => run.stop(),
      'astro:build:done': async ({ dir }) => {
        run.stop();
        if (!(run.session instanceof Build)) return;
        await finish(run.session, folderOf(dir)).catch((error: unknown) => {
          discardFailedOutput(run.config);
          throw error;
        });
      },
    },
  };
}
