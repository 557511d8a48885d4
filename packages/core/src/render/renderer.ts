import pLimit from 'p-limit';
import type { DiskCache } from '../cache/disk-cache.ts';
import { ImageGenError } from '../errors.ts';
import type { Settings } from '../options/settings.ts';
import { filesOf, type Job } from '../plan/drawing.ts';
import type { Plan } from '../plan/plan.ts';
import { sharing } from '../sharing.ts';
import { draw } from './pipeline.ts';
import { withVectorView } from './vector.ts';

export interface Rendered {
  data: Buffer;
  wasCached: boolean;
}

export interface RenderOptions {
  /** A visitor cannot force a render with NoCache, and is turned away when the queue is full. */
  forVisitor?: boolean;
}

export type Renderer = (plan: Plan, options?: RenderOptions) => Promise<Rendered>;

/** Renders through the cache, a few at a time. Identical jobs share one render. */
export function createRenderer(cache: DiskCache, { concurrency, limits }: Settings): Renderer {
  const limit = pLimit(concurrency);
  const lookups = sharing<Buffer | undefined>();
  const renders = sharing<Rendered>();

  async function drawAndStore(job: Job): Promise<Rendered> {
    const data = await limit(draw, withVectorView(job));
    await cache.write(job.hash, data);
    return { data, wasCached: false };
  }

  function refuseIfFull(): void {
    if (limit.activeCount + limit.pendingCount < concurrency + limits.queuedRenders) return;
    throw new ImageGenError('queue-full', 'Too many images are waiting to be rendered (option limits.queuedRenders).', {
      hint: 'Try again shortly. If it happens often, raise `concurrency` or `limits.queuedRenders`.',
    });
  }

  return async ({ job, recipe }, { forVisitor = false } = {}) => {
    const { hash } = job;
    const skipsCache = renders.has(hash) || (recipe.noCache && !forVisitor);
    const data = skipsCache ? undefined : await lookups.join(hash, () => cache.read(hash));
    if (data) return { data, wasCached: true };

    const renderAs = (key: string): Promise<Rendered> => {
      if (forVisitor && !renders.has(key)) refuseIfFull();
      return renders.join(key, () => drawAndStore(job));
    };
    if (!renders.has(hash)) return renderAs(hash);
    // Another request's error names its files in its own words, which may give away an ImageBaseDir.
    return renderAs(hash).catch(() => renderAs([hash, ...filesOf(job.inputs).map(({ label }) => label)].join(' ')));
  };
}
