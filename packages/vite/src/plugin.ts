import { existsSync } from 'node:fs';
import { createEngine, type ImageGenOptions, optionsFiles } from '@imagegen/core';
import { browserCode, type Logger } from '@imagegen/site';
import type { Plugin, ResolvedConfig } from 'vite';
import type { FrameworkLifetime } from './build/framework-lifetime.ts';
import { Lifetime } from './build/lifetime.ts';
import { buildPlugins } from './build/plugins.ts';
import { pathsOf, plainUrl } from './build/urls.ts';
import { addCompiledPages, isCompiledPage } from './compiled-pages.ts';
import { devPlugin } from './dev.ts';
import { DevSession } from './dev-session.ts';
import { forAnyVite, supplyEnvironment, withEnvironments } from './environment.ts';
import { findFramework, isTrialRun } from './frameworks/detect.ts';
import type { Framework, Steps } from './frameworks/framework.ts';
import type { Host } from './host.ts';
import { modulePlugins } from './module-plugins.ts';
import { pagePlugins } from './pages.ts';

/** The plugins, and what a framework needs of them that runs another bundler beside Vite. */
export interface Site {
  plugins: Plugin[];
  host: Host;
  steps: Pick<Steps, 'finish'>;
  /** Resolves once `host` has a session. */
  open(): Promise<void>;
  noteUses(code: string): void;
}

/** `given` is a framework that cannot be told from Vite's config. */
export function createPlugins(options: ImageGenOptions, given?: Framework): Site {
  let config: ResolvedConfig | undefined;
  let opening: Promise<void> | undefined;
  let dev: DevSession;
  let lifetime: Lifetime;
  let framed: FrameworkLifetime | undefined;

  async function open(framework: Framework | undefined): Promise<void> {
    const logger: Logger = {
      info: (message) => (framework?.logger ?? config?.logger)?.info(`[imagegen] ${message}`),
      warn: (message) => (framework?.logger ?? config?.logger)?.warn(`[imagegen] ${message}`),
    };
    const defaults = { root: config?.root, publicDir: config?.publicDir || false, ...framework?.defaults } as const;
    const engine = await createEngine(options, defaults);
    dev = new DevSession(engine, framework?.base ?? config?.base ?? '/', logger);
    dev.waitsForPlaceholders = true;
    if (config) lifetime = new Lifetime(engine, withEnvironments(config), logger);
    framed = undefined;
    if (!framework) return;
    const { FrameworkLifetime } = await import('./build/framework-lifetime.ts');
    framed = new FrameworkLifetime(engine, framework, logger, (config?.logLevel ?? 'info') !== 'info');
  }

  const building = () => (config?.command === 'build' ? framed?.current : undefined);
  const { host, plugins } = modulePlugins({
    session: () => building() ?? lifetime?.current?.build ?? dev,
    treatSource(_language, file, { environment }) {
      if (config && isTrialRun(config)) return undefined;
      const onServer = environment.config.consumer === 'server' ? building()?.serverCode : undefined;
      return { ...(onServer ?? browserCode), hasTagsInStrings: framed?.framework.isShell?.(file) ?? false };
    },
    isCompiledLater: (file) => config !== undefined && isCompiledPage(file, config),
    assetUrl: (fileName, context) =>
      building()?.urlOf(fileName) ?? lifetime?.current?.of(context)?.placeholderOf(fileName) ?? fileName,
    workerUrl: (fileName) =>
      building()?.urlOf(fileName) ??
      (config ? plainUrl(pathsOf(config)(fileName), `${config.build.assetsDir}/worker`, config) : fileName),
    assetExpression: (fileName, context) => lifetime?.current?.of(context)?.expressionOf(fileName),
    sharedPath: (fileName, context) => (building() ?? lifetime?.current?.of(context))?.sharedPath(fileName),
  });
  const [pages, outputs] = [pagePlugins(host), buildPlugins(() => lifetime)];

  /** A builder resolves the config again for each environment, and a framework for its server. */
  function isSameRun({ command, root }: ResolvedConfig): boolean {
    if (given) return true;
    return config?.command === 'build' && command === 'build' && config.root === root && !(framed ?? lifetime)?.isOver;
  }

  const main: Plugin = {
    name: 'imagegen',
    configResolved: {
      order: 'pre',
      async handler(resolved) {
        const framework = given ?? findFramework(resolved);
        // At once, as SvelteKit is about to warn of any plugin that has hooks for `index.html`.
        if (framework) removePlugins(resolved, [...pages, ...outputs]);
        if (!isSameRun(resolved)) [config, opening] = [resolved, undefined];
        config ??= resolved;
        opening ??= Promise.resolve(framework).then(open);
        await opening;
        framed?.join(resolved);
        addCompiledPages(resolved, host);
        supplyEnvironment(resolved);
      },
    },
    configureServer(server) {
      if (given) return;
      const files = optionsFiles(options, framed?.framework.defaults?.root ?? server.config.root);
      server.watcher
        .add(files.filter(existsSync))
        .on('all', (_event, file) => files.includes(file) && server.restart());
    },
  };

  return {
    plugins: [main, ...pages, ...plugins, devPlugin(() => dev), ...outputs].map((plugin) => ({
      ...forAnyVite(plugin),
      sharedDuringBuild: true,
    })),
    host,
    steps: { finish: async () => framed?.finish() },
    open: () => (opening ??= open(given)),
    noteUses: (code) => building()?.noteUses(code),
  };
}

function removePlugins(config: ResolvedConfig, removed: readonly Plugin[]): void {
  const kept = config.plugins.filter(({ name }) => !removed.some((each) => each.name === name));
  (config.plugins as Plugin[]).splice(0, config.plugins.length, ...kept);
}

/** Serves ImageGen URLs in dev, and turns them into hashed files in a build. */
export function imagegen(options: ImageGenOptions = {}): Plugin[] {
  return createPlugins(options).plugins;
}
