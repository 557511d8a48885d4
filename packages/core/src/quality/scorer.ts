import { once as nextEvent } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { Raster } from './metric/color.ts';
import { type Pair, scoring } from './metric/score.ts';

/** A render scores one picture at a time, so there are never more threads than renders at once. */
const idle: Worker[] = [];
let canUseThreads = true;

const SLICE_MS = 4;

function startThread(): Worker {
  const entry = import.meta.url.endsWith('.ts')
    ? new URL('./scorer-thread.ts', import.meta.url)
    : new URL('./scorer-thread.js', import.meta.url);
  // The host's flags are not for this thread, and some, such as --input-type, would stop it.
  return new Worker(entry, { execArgv: [] });
}

/** A message takes all the memory behind a view with it, which for a frame is the whole animation. */
const copyOf = (raster: Raster): Raster & { data: Uint8Array<ArrayBuffer> } => ({
  ...raster,
  data: new Uint8Array(raster.data),
});

async function scoreInThread(pair: Pair): Promise<number> {
  const thread = idle.pop() ?? startThread();
  const [original, result] = [copyOf(pair.original), copyOf(pair.result)];
  thread.ref();
  try {
    thread.postMessage({ original, result }, [original.data.buffer, result.data.buffer]);
    const [score] = await nextEvent(thread, 'message');
    idle.push(thread);
    return score;
  } finally {
    thread.unref();
  }
}

/** The same score on this thread, which gets on with its other work every few milliseconds. */
export async function scoreInSlices(pair: Pair): Promise<number> {
  const rows = scoring(pair);
  for (let since = performance.now(); ; ) {
    const step = rows.next();
    if (step.done) return step.value;
    if (performance.now() - since < SLICE_MS) continue;
    await nextTurn();
    since = performance.now();
  }
}

/** The SSIMULACRA 2 score of a result. A host may forbid threads, or have bundled this file without the thread's. */
export async function scoreOf(pair: Pair): Promise<number> {
  try {
    if (canUseThreads) return await scoreInThread(pair);
  } catch {
    canUseThreads = false;
  }
  return scoreInSlices(pair);
}
