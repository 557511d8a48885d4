interface SingleFlight<Result> {
  has(key: string): boolean;
  /** The work that is under way for `key`, or else what `start` starts. */
  join(key: string, start: () => Promise<Result>): Promise<Result>;
}

/** Lets callers who want the same thing at the same time share one piece of work. */
export function singleFlight<Result>(): SingleFlight<Result> {
  const running = new Map<string, Promise<Result>>();
  return {
    has: (key) => running.has(key),
    join(key, start) {
      const work = running.get(key) ?? start().finally(() => running.delete(key));
      running.set(key, work);
      return work;
    },
  };
}
