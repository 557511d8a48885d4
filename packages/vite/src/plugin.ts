import { existsSync } from 'node:fs';
import { createEngine, type ImageGenOptions, optionsFiles } from '@imagegen/core';
import { browserCode, type Logger } from '@imagegen/site';
import type { Plugin, ResolvedConfig } from 'vite';
import { Lifetime } from './build/lifetime.ts';
import { buildPlugins } from './build/plugins.ts';
import { pathsOf, plainUrl } from './build/urls.ts';
import { devPlugin } from './dev.ts';
import { DevSession } from './dev-session.ts';
import { modulePlugins } from './module-plugins.ts';
import { pagePlugins } from './pages.ts';

/** Serves ImageGen URLs in dev, and turns them into hashed files in a build. */
export function imagegen(options: ImageGenOptions = {}): Plugin[] {
  let config: ResolvedConfig;
  let dev: DevSession;
  let lifetime: Lifetime;
  const logger: Logger = {
    info: (message) => config.logger.info(`[imagegen] ${message}`),
    warn: (message) => config.logger.warn(`[imagegen] ${message}`),
  };
  const { host, plugins } = modulePlugins({
    session: () => lifetime.current?.build ?? dev,
    treatSource: () => browserCode,
    assetUrl: (fileName, context) => lifetime.current?.of(context)?.placeholderOf(fileName) ?? fileName,
    workerUrl: (fileName) => plainUrl(pathsOf(config)(fileName), `${config.build.assetsDir}/worker`, config),
    assetExpression: (fileName, context) => lifetime.current?.of(context)?.expressionOf(fileName),
  });

  const main: Plugin = {
    name: 'imagegen',
    async configResolved(resolved) {
      // A builder resolves the config again for each environment.
      const isSameBuild = config?.command === 'build' && resolved.command === 'build' && config.root === resolved.root;
      if (isSameBuild && !lifetime.isOver) return;
      const engine = await createEngine(options, { root: resolved.root, publicDir: resolved.publicDir || false });
      config = resolved;
      dev = new DevSession(engine, config.base, logger);
      lifetime = new Lifetime(engine, config, logger);
    },
    configureServer(server) {
      const files = optionsFiles(options, config.root);
      server.watcher
        .add(files.filter(existsSync))
        .on('all', (_event, file) => files.includes(file) && server.restart());
    },
  };

  return [main, ...pagePlugins(host), ...plugins, devPlugin(() => dev), ...buildPlugins(() => lifetime)].map(
    (plugin) => ({
      ...plugin,
      sharedDuringBuild: true,
    }),
  );
}
