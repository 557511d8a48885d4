import type { Engine } from '@imagegen/core';
import type { Logger } from '@imagegen/site';
import type { ResolvedConfig, Rollup } from 'vite';
import { AppBuild } from './app-build.ts';

/** Knows when a build is over. Vite does not say so: its environments may run in turn, at once, or with no builder. */
export class Lifetime {
  current: AppBuild | undefined;
  readonly engine: Engine;
  readonly #config: ResolvedConfig;
  readonly #logger: Logger;
  /** The environments that have started or are sure to, and have not closed. */
  readonly #open = new Set<string>();
  readonly #written = new Set<string>();
  #isHeld = false;
  #hasFailed = false;
  isOver = false;

  constructor(engine: Engine, config: ResolvedConfig, logger: Logger) {
    this.engine = engine;
    this.#config = config;
    this.#logger = logger;
  }

  /** While a builder is at work, more environments may follow. */
  hold(): void {
    this.#isHeld = true;
  }

  /** `coming` are the environments that Vite will yet build by itself. */
  async release(coming: readonly string[] = []): Promise<void> {
    this.#isHeld = false;
    for (const name of coming) this.#open.add(name);
    await this.#endIfDone();
  }

  start(context: Rollup.PluginContext): void {
    // Each round of `--watch` is a build of its own.
    if (context.meta.watchMode) {
      this.current = undefined;
      this.engine.sources.remote.forgetAnswers();
    }
    this.current ??= new AppBuild(this.engine, this.#config, this.#logger);
    this.current.start(context);
    this.isOver = false;
    this.#open.add(context.environment.name);
    this.#written.delete(context.environment.name);
  }

  noteWritten({ environment }: Rollup.PluginContext): void {
    this.#written.add(environment.name);
  }

  async close({ environment }: Rollup.PluginContext): Promise<void> {
    if (!this.#open.delete(environment.name)) return;
    this.#hasFailed ||= !this.#written.has(environment.name);
    // Those that were yet to come never will.
    const started = this.current?.environments.map(({ name }) => name) ?? [];
    if (this.#hasFailed) for (const name of this.#open) if (!started.includes(name)) this.#open.delete(name);
    await this.#endIfDone();
  }

  async #endIfDone(): Promise<void> {
    const { current } = this;
    if (!current || this.#open.size > 0 || (this.#isHeld && !this.#hasFailed)) return;
    const hasFailed = this.#hasFailed;
    [this.current, this.isOver, this.#hasFailed, this.#isHeld] = [undefined, true, false, false];
    try {
      if (!hasFailed) await current.conclude();
    } finally {
      await current.build.stop();
      await this.engine.close();
    }
  }
}
