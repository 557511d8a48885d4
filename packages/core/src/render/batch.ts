import { freeBuffer } from '../image/free-buffer.ts';
import type { Settings } from '../options/settings.ts';
import type { Plan } from '../plan/plan.ts';
import type { Rendered, Renderer } from './renderer.ts';
import { Stages } from './stages.ts';

/** A store answers slowly and costs no processor, so more requests are kept under way. */
const WORKERS_WITH_STORE = 8;

interface Group<Item> {
  /** The largest is last, and is taken first, so that a batch ends on small work. */
  waiting: Item[];
  stages: Stages;
}

function groupBySource<Item extends { plan: Plan }>(items: Iterable<Item>): Group<Item>[] {
  const groups = new Map<string | undefined, Group<Item>>();
  for (const item of items) {
    const digest = item.plan.job.inputs.source?.digest;
    const group = groups.get(digest) ?? { waiting: [], stages: new Stages() };
    groups.set(digest, group);
    group.waiting.push(item);
  }
  const area = ({ plan }: Item): number => plan.width * plan.height;
  for (const { waiting } of groups.values()) waiting.sort((a, b) => area(a) - area(b));
  return [...groups.values()];
}

/**
 * Renders many plans in flat memory. Each worker takes a source of its own, and lets go of its pixels and of each result
 * before it goes on, so `take` must copy what it keeps. When no source is left, it helps with those of the others.
 */
export async function renderBatch<Item extends { plan: Plan }>(
  { render, settings }: { render: Renderer; settings: Settings },
  items: Iterable<Item>,
  take: (item: Item, rendering: Promise<Rendered>) => Promise<void>,
  workers = Math.max(settings.concurrency, settings.store ? WORKERS_WITH_STORE : 1),
): Promise<void> {
  const groups = groupBySource(items);
  const untouched = groups.values();

  const drain = ({ waiting, stages }: Group<Item>): Promise<void> =>
    stages.during(async () => {
      for (let item = waiting.pop(); item; item = waiting.pop()) {
        const rendering = render(item.plan, { stages });
        await take(item, rendering);
        const rendered = await rendering.catch(() => undefined);
        if (rendered?.isOwn) freeBuffer(rendered.data);
      }
    });
  async function work(): Promise<void> {
    try {
      for (const group of untouched) await drain(group);
      for (const group of groups) await drain(group);
    } catch (error) {
      for (const { waiting } of groups) waiting.length = 0;
      throw error;
    }
  }
  const working = Array.from({ length: workers }, work);
  // Nothing may still be writing when the caller hears of a failure, and cleans up or exits.
  await Promise.allSettled(working);
  await Promise.all(working);
}
