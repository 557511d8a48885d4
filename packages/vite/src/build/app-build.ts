import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { type Engine, isInside } from '@imagegen/core';
import { type Audit, audit, Build, createLocator, type Logger } from '@imagegen/site';
import type { ResolvedConfig, Rollup } from 'vite';
import { EnvironmentBuild } from './environment-build.ts';
import { outputOptionsOf } from './name-pattern.ts';
import { pathsOf, plainUrl } from './urls.ts';

function outputFoldersOf({ root, environments }: ResolvedConfig): string[] {
  return Object.values(environments).flatMap(({ build }) => [
    path.resolve(root, build.outDir),
    ...outputOptionsOf(build).flatMap(({ dir }) => (dir ? path.resolve(root, dir) : [])),
  ]);
}

/** Where a client's build that ran by itself may lie: in, round or beside the server's folder. */
function foldersNear(folder: string): string[] {
  const parent = path.dirname(folder);
  const siblings = existsSync(parent) ? readdirSync(parent, { withFileTypes: true }) : [];
  return [parent, ...siblings.filter((entry) => entry.isDirectory()).map(({ name }) => path.join(parent, name))];
}

/** A build by Vite alone. However many environments it has, it has one report, and closes the store once. */
export class AppBuild {
  readonly build: Build;
  readonly #environments = new Map<string, EnvironmentBuild>();

  constructor(engine: Engine, config: ResolvedConfig, logger: Logger) {
    const { root, base, logLevel = 'info' } = config;
    const pathOf = pathsOf(config.environments.client ?? config);
    this.build = new Build(engine, {
      logger,
      isQuiet: logLevel !== 'info',
      base,
      assetUrl: (fileName) => plainUrl(pathOf(fileName), 'index.html', config),
      locate: createLocator([root], outputFoldersOf(config)),
    });
  }

  get environments(): EnvironmentBuild[] {
    return [...this.#environments.values()];
  }

  /** Rolldown starts anew for each format of a library. */
  start(context: Rollup.PluginContext): void {
    const { name } = context.environment;
    const next = new EnvironmentBuild(this.build, context);
    for (const [folder, output] of this.#environments.get(name)?.outputs ?? []) next.outputs.set(folder, output);
    this.#environments.set(name, next);
  }

  of({ environment }: Rollup.PluginContext): EnvironmentBuild | undefined {
    return this.#environments.get(environment.name);
  }

  /** Once all environments are written. It throws if the build has failed. */
  async conclude(): Promise<void> {
    const outputs = this.environments.flatMap(({ outputs }) => [...outputs.values()]);
    for (const environment of this.environments) await this.#publishFor(environment, outputs);
    let isSpoilt = false;
    for (const output of this.build.engine.settings.shard ? [] : outputs) {
      const within = outputs.filter(({ folder }) => folder !== output.folder && isInside(output.folder, folder));
      const isApart = (file: string): boolean => within.some(({ folder }) => isInside(folder, file));
      isSpoilt = (await audit(this.build, { ...output, isApart })) || isSpoilt;
    }
    this.build.close(isSpoilt);
  }

  /** The images that only a server names go among the client's files. */
  async #publishFor({ unemitted, pathOf, outputs: own }: EnvironmentBuild, outputs: readonly Audit[]): Promise<void> {
    const client = outputs.find(({ isPrivate }) => !isPrivate);
    if (client) {
      const missing = [...unemitted].filter(({ plan }) => !client.images.has(pathOf(plan.fileName)));
      return this.build.render(missing, (fileName, data) => client.images.write(fileName, data, pathOf));
    }
    const folders = unemitted.size > 0 ? [...own.keys()].flatMap(foldersNear) : [];
    for (const { plan, origin } of folders.length > 0 ? unemitted : []) {
      if (folders.some((folder) => existsSync(path.join(folder, pathOf(plan.fileName))))) continue;
      const message = `Only the server's bundle names this image, and no client's build beside it has the file. Build both with \`builder: {}\`, or set \`build.ssrEmitAssets: true\` and serve the assets that it writes.`;
      this.build.outlet(origin, String).warn({ code: 'unpublished-image', message });
    }
  }
}
