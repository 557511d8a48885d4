import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import path, { posix } from 'node:path';
import type { Engine } from '@imagegen/core';
import {
  Build,
  createLocator,
  type Logger,
  openImageFolder,
  readTextFile,
  reportLeftovers,
  rewriteServed,
  textFilesIn,
} from '@imagegen/site';
import type { ResolvedConfig, Rollup } from 'vite';

const textOf = (output: Rollup.OutputAsset | Rollup.OutputChunk): string => {
  if (output.type === 'chunk') return output.code;
  return typeof output.source === 'string' ? output.source : Buffer.from(output.source).toString('latin1');
};

/** A build by Vite alone, whose files go among Vite's own assets. */
export class ViteBuild {
  readonly build: Build;
  readonly #config: ResolvedConfig;
  readonly #context: Rollup.PluginContext;
  /** The bundler's handle for each file that we have announced, by its path. */
  readonly #handles = new Map<string, string>();

  constructor(engine: Engine, config: ResolvedConfig, context: Rollup.PluginContext, logger: Logger) {
    this.#config = config;
    this.#context = context;
    const { root, base, logLevel = 'info', build } = config;
    this.build = new Build(engine, {
      logger,
      isQuiet: logLevel !== 'info',
      base,
      assetUrl: (fileName) => base + this.#pathOf(fileName),
      locate: createLocator([root], [path.resolve(root, build.outDir)]),
    });
  }

  /** Vite replaces this with the URL that suits the file it ends up in. It is internal to Vite, so a test pins it. */
  placeholderOf(fileName: string): string {
    return `__VITE_ASSET__${this.#announce(fileName)}__`;
  }

  /** A script needs one when the URL depends on where the site is put. */
  expressionOf(fileName: string): string | undefined {
    const isFixed = this.#context.environment.config.consumer === 'server' || !this.#hasRelativeBase;
    return isFixed ? undefined : `import.meta.ROLLUP_FILE_URL_${this.#announce(fileName)}`;
  }

  async finish(bundle: Rollup.OutputBundle, context: Rollup.PluginContext): Promise<void> {
    const { outDir, assetsDir, write, emitAssets, copyPublicDir } = context.environment.config.build;
    for (const [fileName, output] of Object.entries(bundle)) {
      if (this.#handles.has(fileName) || !emitAssets || /\.map$|manifest\.json$/.test(fileName)) continue;
      const text = textOf(output);
      this.build.noteUses(text);
      if (output.type === 'asset') await reportLeftovers(text, fileName, this.build);
    }
    if (write && copyPublicDir && emitAssets) await this.#rewritePublicFiles(bundle, context);

    const unwritten = new Set(this.#handles.keys());
    const addToBundle = (name: string, data: Buffer): void => {
      const [fileName, source] = [this.#pathOf(name), Buffer.from(data)];
      const announced = bundle[fileName];
      if (announced?.type === 'asset') announced.source = source;
      else context.emitFile({ type: 'asset', fileName, source });
      unwritten.delete(fileName);
    };
    // Results go straight to disk, as the bundle would hold them all in memory. If the build then fails, those that
    // stay are whole, and no page has been written that names them.
    const folder = path.join(path.resolve(this.#config.root, outDir), assetsDir);
    await this.build.finish(write ? openImageFolder(folder) : addToBundle);
    for (const fileName of unwritten) delete bundle[fileName];
    if (this.build.engine.settings.shard) this.#discard(bundle, context);
  }

  /** A shard's site lacks images, so nothing of it may be left to deploy. */
  #discard(bundle: Rollup.OutputBundle, { environment }: Rollup.PluginContext): void {
    for (const fileName of Object.keys(bundle)) delete bundle[fileName];
    const { root, publicDir } = this.#config;
    const { outDir, write, copyPublicDir } = environment.config.build;
    const folder = path.resolve(root, outDir);
    if (!write || !copyPublicDir || !publicDir || !existsSync(publicDir) || folder === path.resolve(publicDir)) return;
    for (const name of readdirSync(publicDir, { recursive: true, encoding: 'utf8' })) {
      const copy = path.join(folder, name);
      if (statSync(copy, { throwIfNoEntry: false })?.isFile()) rmSync(copy);
    }
  }

  get #hasRelativeBase(): boolean {
    return this.#config.base === './' || this.#config.base === '';
  }

  #pathOf(fileName: string): string {
    return posix.join(this.#context.environment.config.build.assetsDir, fileName);
  }

  /** It is empty for now: the file is rendered at the end, if anything still names it. */
  #announce(name: string): string {
    const fileName = this.#pathOf(name);
    const handle = this.#handles.get(fileName) ?? this.#context.emitFile({ type: 'asset', fileName, source: '' });
    this.#handles.set(fileName, handle);
    return handle;
  }

  /** Vite has copied them by now, and what is emitted under the same name replaces the copy. */
  async #rewritePublicFiles(bundle: Rollup.OutputBundle, context: Rollup.PluginContext): Promise<void> {
    const { publicDir, base } = this.#config;
    for (const page of publicDir ? textFilesIn(publicDir).filter((each) => !bundle[each]) : []) {
      const file = path.join(publicDir, page);
      const { text, encode } = readTextFile(file);
      // A plain script's URLs start from the page that runs it, which is taken to be at the top.
      const from = /\.m?js$/.test(page) ? '.' : posix.dirname(page);
      const assetUrl = (fileName: string): string =>
        this.#hasRelativeBase ? posix.relative(from, this.#pathOf(fileName)) : base + this.#pathOf(fileName);
      const rewritten = await rewriteServed(text, { file, page, isSource: true, assetUrl }, this.build);
      if (rewritten === undefined) continue;
      this.build.noteUses(rewritten);
      if (!this.build.engine.settings.shard)
        context.emitFile({ type: 'asset', fileName: page, source: encode(rewritten) });
    }
  }
}
