import type CachePolicy from 'http-cache-semantics';
import type { Hop } from './download.ts';

interface Freshness {
  /** Until when a copy needs no revalidation, as `Date.now()` counts. */
  freshUntil: number;
  /** False for `no-store`. */
  mayBeReused: boolean;
}

/** A cache on the way may have kept an answer without adding Age, and then only its Date tells (RFC 9111, 4.2.3). */
function ageOf(policy: CachePolicy): number {
  return Math.max(policy.age(), Math.floor((Date.now() - policy.date()) / 1000));
}

/** A route is fresh for as long as all its hops are: a passing redirect may lead to a file that never changes. */
export async function freshnessOf(route: readonly Hop[]): Promise<Freshness> {
  const { default: Policy } = await import('http-cache-semantics');
  // A lifetime guessed from Last-Modified would hide a replaced photo for months.
  const policies = route.map((hop) => new Policy({ headers: {} }, hop, { shared: false, cacheHeuristic: 0 }));
  const seconds = Math.min(...policies.map((policy) => policy.maxAge() - ageOf(policy)));
  return {
    freshUntil: seconds > 0 ? Date.now() + seconds * 1000 : 0,
    mayBeReused: policies.at(-1)?.storable() ?? false,
  };
}
