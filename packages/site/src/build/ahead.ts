import { type Engine, type Plan, renderBatch } from '@imagegen/core';
import pLimit, { type LimitFunction } from 'p-limit';

/** Renders into the cache before the end of a build. */
export class Ahead {
  readonly #engine: Engine;
  /** A batch holds its source's pixels while it waits, so few may be under way. */
  readonly #limit: LimitFunction;
  readonly #weights = new Map<string, number>();
  readonly #rendered = new Set<string>();

  constructor(engine: Engine) {
    this.#engine = engine;
    this.#limit = pLimit(engine.settings.concurrency);
  }

  /** Whether it was this build that put a result in the cache. */
  hasRendered({ job }: Plan): boolean {
    return this.#rendered.has(job.hash);
  }

  /** The sizes of the results in bytes. */
  async weigh(plans: readonly Plan[]): Promise<number[]> {
    const unknown = (): { plan: Plan }[] =>
      plans.filter(({ job }) => !this.#weights.has(job.hash)).map((plan) => ({ plan }));
    if (unknown().length > 0) {
      await this.#limit(() =>
        renderBatch(this.#engine, unknown(), async ({ plan: { job } }, rendering) => {
          const { data, wasCached } = await rendering;
          this.#weights.set(job.hash, data.length);
          if (!wasCached) this.#rendered.add(job.hash);
        }),
      );
    }
    return plans.map(({ job }) => this.#weights.get(job.hash) ?? 0);
  }
}
