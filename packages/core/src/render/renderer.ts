import pLimit from 'p-limit';
import type { DiskCache } from '../cache/disk-cache.ts';
import { RecentResults } from '../cache/recent.ts';
import type { SharedStore } from '../cache/store.ts';
import { ImageGenError } from '../errors.ts';
import type { Settings } from '../options/settings.ts';
import { filesOf, type Job } from '../plan/drawing.ts';
import type { Plan } from '../plan/plan.ts';
import { sharing } from '../sharing.ts';
import { draw } from './pipeline.ts';
import { Stages } from './stages.ts';

export interface Rendered {
  data: Buffer;
  wasCached: boolean;
  /** No other caller has been given these bytes. */
  isOwn?: boolean;
}

interface RenderOptions {
  /** A visitor cannot force a render with NoCache, waits for no store, and is turned away when the queue is full. */
  forVisitor?: boolean;
  /** Lets the renders of one source share their decoding. */
  stages?: Stages | undefined;
}

export type Renderer = (plan: Plan, options?: RenderOptions) => Promise<Rendered>;

/** Renders through the caches, a few at a time. Identical jobs share one render. */
export function createRenderer(cache: DiskCache, store: SharedStore | undefined, settings: Settings): Renderer {
  const { concurrency, limits, shard } = settings;
  const limit = pLimit(concurrency);
  const lookups = sharing<Buffer | undefined>();
  const renders = sharing<Rendered>();
  const recent = new RecentResults();

  async function exchange(hash: string, local: Buffer | undefined, store: SharedStore): Promise<Buffer | undefined> {
    const shared = await store.read(hash);
    if (shared && !local) cache.write(hash, shared);
    if (local && !shared) await store.write(hash, local);
    return local ?? shared;
  }

  async function lookUp(hash: string): Promise<Rendered | undefined> {
    const local = cache.read(hash);
    // A shard is there to fill the store, also with what it has from earlier.
    if (!store || (local && !shard)) return local && { data: local, wasCached: true, isOwn: true };
    const data = await lookups.join(hash, () => exchange(hash, local, store));
    return data && { data, wasCached: true };
  }

  async function lookUpForVisitor(hash: string): Promise<Rendered | undefined> {
    const data = recent.read(hash) ?? (await lookUp(hash))?.data;
    if (data) recent.write(hash, data);
    return data && { data, wasCached: true };
  }

  async function drawAndStore(job: Job, { forVisitor, stages = new Stages() }: RenderOptions): Promise<Rendered> {
    const data = await limit(() => stages.during(() => draw(job, stages)));
    const upload = store?.write(job.hash, data);
    cache.write(job.hash, data);
    if (!forVisitor) await upload;
    return { data, wasCached: false, isOwn: true };
  }

  function refuseIfFull(): void {
    if (limit.activeCount + limit.pendingCount < concurrency + limits.queuedRenders) return;
    throw new ImageGenError('queue-full', 'Too many images are waiting to be rendered (option limits.queuedRenders).', {
      hint: 'Try again shortly. If it happens often, raise `concurrency` or `limits.queuedRenders`.',
    });
  }

  return async ({ job, recipe }, options = {}) => {
    const { hash } = job;
    const skipsCache = renders.has(hash) || (recipe.noCache && !options.forVisitor);
    const found = skipsCache ? undefined : await (options.forVisitor ? lookUpForVisitor : lookUp)(hash);
    if (found) return found;

    const renderAs = (key: string): Promise<Rendered> => {
      const isJoining = renders.has(key);
      if (options.forVisitor && !isJoining) refuseIfFull();
      const rendering = renders.join(key, () => drawAndStore(job, options));
      // The first caller has the same object, and resumes later than this runs.
      return isJoining ? rendering.then((shared) => Object.assign(shared, { isOwn: false })) : rendering;
    };
    if (!renders.has(hash)) return renderAs(hash);
    // Another request's error names its files in its own words, which may give away an ImageBaseDir.
    return renderAs(hash).catch(() => renderAs([hash, ...filesOf(job.inputs).map(({ label }) => label)].join(' ')));
  };
}
