import type { createEngine } from '@imagegen/core';
import type { Logger, PathOf } from '@imagegen/site';
import type { Plugin, ResolvedConfig } from 'vite';

/** What a framework's file may ask of the build. Each does nothing once the build is over. */
export interface Steps {
  /** Writes the images that the bundles so far name. */
  publish(): Promise<void>;
  /** Goes through the finished output, audits it and reports. */
  finish(): Promise<void>;
}

/** All that sets one framework apart. */
export interface Framework {
  /** The root, the public folder and the site's host, where they are not Vite's. */
  defaults?: Parameters<typeof createEngine>[1];
  /** The URL of the site's root, with its last slash. */
  base: string;
  pathOf: PathOf;
  /** The URL of a path in the output. Another host may serve it. */
  urlOf(path: string): string;
  /** The folders that are served at `base`. Images go into the first. */
  output(): [string, ...string[]];
  /** Where Vite's own logger is silenced. */
  logger?: Logger | undefined;
  /** Whether a script holds the HTML that goes round every page. */
  isShell?(file: string): boolean;
  /** Sees to it that `finish` is called. It runs for each config that a build resolves. */
  attach(steps: Steps, config: ResolvedConfig): void;
}

/** Vite reads the list only when all `configResolved` hooks have run. Without `before`, the plugin comes last. */
export function insertPlugin(config: ResolvedConfig, plugin: Plugin, before?: string): void {
  const plugins = config.plugins as Plugin[];
  if (plugins.some(({ name }) => name === plugin.name)) return;
  const index = plugins.findIndex(({ name }) => name === before);
  plugins.splice(index === -1 ? plugins.length : index, 0, plugin);
}

/** A framework's function that puts its base before a path would add it to our URLs, which start with `folder` and have it. */
export const keepBase = (name: string, module: RegExp, folder: string): Plugin => ({
  name: 'imagegen:keep-base',
  transform(code, id) {
    if (!module.test(id)) return undefined;
    const guard = (start: string, path: string): string =>
      `${start} if (${path}?.startsWith(${JSON.stringify(folder)})) return ${path};`;
    return { code: code.replace(new RegExp(String.raw`function ${name}\((\w+)\) \{`), guard), map: null };
  },
});

/** For a framework that builds the client, then the server, and has prerendered when its builder returns. */
export function afterServerBuild({ finish }: Steps, { builder }: ResolvedConfig): Plugin {
  let hasAppHooks = false;
  return {
    name: 'imagegen:finish',
    buildApp: { order: 'post', handler: async () => (builder ? finish() : undefined) },
    buildStart() {
      // Vite 6 has no `buildApp` hook.
      hasAppHooks = builder !== undefined && 'viteVersion' in this.meta;
    },
    closeBundle: {
      order: 'post',
      sequential: true,
      async handler() {
        if (!hasAppHooks && this.environment.config.consumer === 'server') await finish();
      },
    },
  };
}
