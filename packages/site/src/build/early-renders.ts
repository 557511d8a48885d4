import { setImmediate } from 'node:timers/promises';
import { type Engine, type Plan, renderBatch } from '@imagegen/core';
import pLimit, { type LimitFunction } from 'p-limit';
import type { Image } from './images.ts';

type Take = Parameters<typeof renderBatch<Image>>[2];

const sourceOf = ({ job }: Plan): string => job.inputs.source?.digest ?? job.hash;

/** Renders into the cache while the bundler and the pages are at work, as they leave a core idle. */
export class EarlyRenders {
  readonly #engine: Engine;
  readonly #hasFailed: () => boolean;
  /** A batch holds its source's pixels while it waits, so few may be under way. */
  readonly #limit: LimitFunction;
  /** By source, so that each is decoded once for all that is known of it by then. */
  readonly #waiting = new Map<string, Plan[]>();
  readonly #underWay = new Map<string, Promise<void>>();
  readonly #weights = new Map<string, number>();
  readonly #rendered = new Set<string>();

  constructor(engine: Engine, hasFailed: () => boolean) {
    this.#hasFailed = hasFailed;
    this.#engine = engine;
    this.#limit = pLimit(engine.settings.concurrency);
  }

  /** Whether it was this build that put a result in the cache. */
  hasRendered({ job }: Plan): boolean {
    return this.#rendered.has(job.hash);
  }

  /** Renders a plan when there is room. A failure shows later, if the output names the picture. */
  add(plan: Plan): void {
    if (!this.#engine.isWorthCaching(plan)) return;
    const source = sourceOf(plan);
    const waiting = this.#waiting.get(source);
    if (waiting) waiting.push(plan);
    else {
      this.#waiting.set(source, [plan]);
      void this.#limit(() => this.#start(source));
    }
  }

  /** Drops what has not been started. */
  async stop(): Promise<void> {
    this.#waiting.clear();
    await Promise.all(this.#underWay.values());
  }

  /** Renders what an output names. Sources that are under way come last, and from the cache. */
  async finish(images: readonly Image[], take: Take): Promise<void> {
    const stopping = this.stop();
    const rankOf = ({ plan }: Image): number => Number(this.#underWay.has(sourceOf(plan)));
    const render: Engine['render'] = async (plan, options) => {
      await this.#underWay.get(sourceOf(plan));
      return this.#engine.render(plan, options);
    };
    const sorted = images.toSorted((a, b) => rankOf(a) - rankOf(b));
    await renderBatch({ ...this.#engine, render }, sorted, take).finally(() => stopping);
  }

  /** The sizes of the results in bytes. */
  async weigh(plans: readonly Plan[]): Promise<number[]> {
    if (plans.some(({ job }) => !this.#weights.has(job.hash))) await this.#limit(() => this.#render(plans));
    return plans.map(({ job }) => this.#weights.get(job.hash) ?? 0);
  }

  async #start(source: string): Promise<void> {
    // The candidates of a set arrive one by one.
    await setImmediate();
    const plans = this.#waiting.get(source);
    if (!plans || this.#hasFailed()) return;
    this.#waiting.delete(source);
    const work = Promise.allSettled([this.#underWay.get(source), this.#render(plans, 1)]).then(() => {
      if (this.#underWay.get(source) === work) this.#underWay.delete(source);
    });
    this.#underWay.set(source, work);
    await work;
  }

  #render(plans: readonly Plan[], workers?: number): Promise<void> {
    const unknown = plans.filter(({ job }) => !this.#weights.has(job.hash)).map((plan) => ({ plan }));
    return renderBatch(
      this.#engine,
      unknown,
      async ({ plan: { job } }, rendering) => {
        const { data, wasCached } = await rendering;
        this.#weights.set(job.hash, data.length);
        if (!wasCached) this.#rendered.add(job.hash);
      },
      workers,
    );
  }
}
