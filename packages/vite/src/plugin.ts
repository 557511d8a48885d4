import { existsSync } from 'node:fs';
import { createEngine, type Engine, findConfigFile, type ImageGenOptions, optionsFiles } from '@imagegen/core';
import { browserCode, type Logger, resolveStandIns, rewriteText, standInFor } from '@imagegen/site';
import type { Plugin, ResolvedConfig } from 'vite';
import { ViteBuild } from './build/vite-build.ts';
import { devPlugin } from './dev.ts';
import { DevSession } from './dev-session.ts';
import { type Host, pageOf } from './host.ts';
import { importPlugin } from './imports.ts';
import { STYLESHEET, transformPlugins } from './transform.ts';
import { vueUrlPlugins } from './vue-urls.ts';

/** Serves ImageGen URLs in dev, and turns them into hashed files in a build. */
export function imagegen(options: ImageGenOptions = {}): Plugin[] {
  let config: ResolvedConfig;
  let engine: Engine;
  let dev: DevSession;
  let building: ViteBuild | undefined;
  const logger: Logger = {
    info: (message) => config.logger.info(`[imagegen] ${message}`),
    warn: (message) => config.logger.warn(`[imagegen] ${message}`),
  };
  const host: Host = {
    session: () => building?.build ?? dev,
    treatSource: () => browserCode,
    assetUrl: (fileName) => building?.placeholderOf(fileName) ?? fileName,
    assetExpression: (fileName) => building?.expressionOf(fileName),
  };

  const pages: Plugin = {
    name: 'imagegen',
    async configResolved(resolved) {
      config = resolved;
      engine = await createEngine(options, { root: config.root, publicDir: config.publicDir || false });
      dev = new DevSession(engine, config.base, logger);
    },
    configureServer(server) {
      const files = optionsFiles(options, config.root);
      server.watcher
        .add(files.filter(existsSync))
        .on('all', (_event, file) => files.includes(file) && server.restart());
    },
    transformIndexHtml: {
      order: 'pre',
      async handler(html, { filename: file }) {
        const session = host.session();
        const where = { file, page: pageOf(file, session), isSource: true };
        const rewriting = { ...where, ...browserCode, session, language: 'html', assetUrl: standInFor } as const;
        return (await rewriteText(html, rewriting))?.toString();
      },
    },
  };

  const output: Plugin = {
    name: 'imagegen:output',
    apply: 'build',
    buildStart() {
      building = new ViteBuild(engine, config, this, logger);
    },
    // Each round of `--watch` starts with no plans, so Rollup must not reuse what came of the last ones.
    // What came of a stylesheet or a page is not in its module's code.
    ...{
      shouldTransformCachedModule: ({ id, code }: { id: string; code: string }) =>
        STYLESHEET.test(id) || id.endsWith('.html') || /__VITE_ASSET__|_FILE_URL_|imagegen/i.test(code) || null,
    },
    buildEnd() {
      if (!this.meta.watchMode || !building) return;
      const { settings } = engine;
      const files = [...building.build.inputFiles(), ...settings.sourceDirs, findConfigFile(settings)];
      for (const file of files) if (file) this.addWatchFile(file);
    },
    transformIndexHtml: {
      order: 'post',
      handler: (html) => resolveStandIns(html, (fileName) => building?.placeholderOf(fileName) ?? fileName),
    },
    generateBundle: {
      order: 'post',
      async handler(_options, bundle) {
        try {
          await building?.finish(bundle, this);
        } finally {
          if (!this.meta.watchMode) await engine.close();
        }
      },
    },
  };

  return [pages, importPlugin(host), ...transformPlugins(host), ...vueUrlPlugins(), devPlugin(() => dev), output];
}
