import { isInside } from '@imagegen/core';
import { readTextFile, textFilesIn } from '@imagegen/site';
import type { Plugin } from 'vite';
import { type Environment, inEnvironment } from '../environment.ts';
import { splitId } from '../host.ts';
import { importPlugin } from '../imports.ts';
import type { Site } from '../plugin.ts';
import { tablePlugins } from '../tables.ts';
import { transformPlugins } from '../transform.ts';

interface NuxtOptions {
  dev: boolean;
  serverDir: string;
  buildDir: string;
}

/** Nuxt's server routes never pass through Vite: Nitro bundles them with Rollup. `onStart` runs once they are planned. */
export function nitroPlugins(
  site: Site,
  { dev, serverDir, buildDir }: NuxtOptions,
  onStart: () => Promise<void>,
): Plugin[] {
  const host: Site['host'] = {
    ...site.host,
    // What Vite has built comes by again.
    treatSource: (language, file, context) =>
      isInside(buildDir, file) || file.includes('/node_modules/')
        ? undefined
        : site.host.treatSource(language, file, context),
  };
  const routes: Plugin = {
    name: 'imagegen:nitro',
    async buildStart() {
      await site.open();
      if (dev) return;
      const scripts = textFilesIn(serverDir).filter(({ name }) => /(?<!\.d|\.test|\.spec)\.[cm]?[jt]s$/.test(name));
      for (const { file } of scripts.filter((each) => /imagegen/i.test(readTextFile(each.file).text))) {
        const { importedIds } = await this.load({ id: file, resolveDependencies: true });
        for (const id of importedIds.filter((each) => each.startsWith('\0imagegen'))) await this.load({ id });
      }
      await onStart();
    },
    moduleParsed({ id, code }) {
      if (code && !isInside(buildDir, splitId(id).file)) site.noteUses(code);
    },
  };
  const environment = { name: 'nitro', mode: dev ? 'dev' : 'build', config: { consumer: 'server' } } as Environment;
  const plugins = [importPlugin(host), ...transformPlugins(host), ...tablePlugins(host), routes];
  return plugins.map((plugin) => inEnvironment(plugin, environment));
}
