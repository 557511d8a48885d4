import type { Engine } from '@imagegen/core';
import type { Logger } from '@imagegen/site';
import type { Plugin, ResolvedConfig } from 'vite';
import { type Framework, insertPlugin, type Steps } from '../frameworks/framework.ts';
import { layoutPlugins } from '../layout.ts';
import { FrameworkBuild } from './framework-build.ts';

/** What the site's own code emits for a value that is outside its set. */
const MISS = 'imagegen:no-picture';

/** By root. A framework may load the site's config again for its second bundle, which makes another copy of the plugin. */
const running = new Map<string, FrameworkBuild>();

/** A framework's build starts with its first bundle, and ends when the framework's file says so. */
export class FrameworkLifetime implements Steps {
  readonly framework: Framework;
  isOver = false;
  readonly #engine: Engine;
  readonly #logger: Logger;
  readonly #isQuiet: boolean;

  constructor(engine: Engine, framework: Framework, logger: Logger, isQuiet: boolean) {
    this.framework = framework;
    this.#engine = engine;
    this.#logger = logger;
    this.#isQuiet = isQuiet;
  }

  get current(): FrameworkBuild | undefined {
    return running.get(this.#engine.settings.root);
  }

  readonly publish = (): Promise<void> => this.#orEnd(this.current?.publish());

  readonly finish = async (): Promise<void> => {
    try {
      await this.current?.finish();
    } finally {
      await this.#end();
    }
  };

  /** Adds its hooks to a config of the framework's. */
  join(config: ResolvedConfig): void {
    const [styles, imports] = layoutPlugins(config);
    insertPlugin(config, styles, 'vite:css-post');
    insertPlugin(config, imports, 'imagegen:table-imports');
    if (config.command !== 'build') return;
    insertPlugin(config, this.#plugin());
    this.framework.attach(this, config);
  }

  #plugin(): Plugin {
    return {
      name: 'imagegen:framework',
      buildStart: { order: 'pre', handler: () => this.#start() },
      buildEnd: async (error) => (error ? this.#end() : undefined),
      generateBundle: { order: 'post', handler: (_options, bundle) => this.#orEnd(this.current?.noteBundle(bundle)) },
    };
  }

  #start(): void {
    if (this.current) return;
    const build = new FrameworkBuild(this.#engine, this.framework, this.#logger, this.#isQuiet);
    running.set(this.#engine.settings.root, build);
    process.on(MISS, build.noteMiss);
  }

  async #orEnd(step: Promise<void> | undefined): Promise<void> {
    await step?.catch((error: unknown) => this.#end().then(() => Promise.reject(error)));
  }

  async #end(): Promise<void> {
    const { current } = this;
    this.isOver = true;
    if (!current) return;
    running.delete(this.#engine.settings.root);
    process.off(MISS, current.noteMiss);
    await current.stop();
    await current.engine.close();
  }
}
