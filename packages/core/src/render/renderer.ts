import pLimit from 'p-limit';
import type { DiskCache } from '../cache/disk-cache.ts';
import type { Settings } from '../options/settings.ts';
import type { Job } from '../plan/drawing.ts';
import type { Plan } from '../plan/plan.ts';
import { draw } from './pipeline.ts';

export interface Rendered {
  data: Buffer;
  wasCached: boolean;
}

export type Renderer = (plan: Plan) => Promise<Rendered>;

/** Renders through the cache, a few at a time. Identical jobs share one render. */
export function createRenderer(cache: DiskCache, { concurrency }: Settings): Renderer {
  const limit = pLimit(concurrency);
  const running = new Map<string, Promise<Rendered>>();

  async function drawAndStore(job: Job): Promise<Rendered> {
    const data = await limit(draw, job);
    await cache.write(job.hash, data);
    return { data, wasCached: false };
  }

  async function render(job: Job, noCache: boolean): Promise<Rendered> {
    const data = noCache ? undefined : await cache.read(job.hash);
    return data ? { data, wasCached: true } : drawAndStore(job);
  }

  return ({ job, recipe: { noCache = false } }) => {
    const key = `${job.hash} ${noCache}`;
    const rendering = running.get(key) ?? render(job, noCache).finally(() => running.delete(key));
    running.set(key, rendering);
    return rendering;
  };
}
