import type { Job } from '../plan/drawing.ts';

/** For what a step needs that is the same in every frame of an animation. A failure is not kept. */
export function forAllFrames<Result>(): (job: Job, make: () => Promise<Result>) => Promise<Result> {
  const made = new WeakMap<Job, Result>();
  return async (job, make) => {
    const result = made.get(job) ?? (await make());
    if (job.drawing.isAnimated) made.set(job, result);
    return result;
  };
}
