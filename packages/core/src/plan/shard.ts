import type { Shard } from '../options/shard.ts';
import type { Job } from './drawing.ts';

/** By the photo's bytes, so that shards agree without knowing of each other, and each photo is decoded by one. */
export function isInShard({ inputs, hash }: Job, { index, count }: Shard): boolean {
  return Number.parseInt((inputs.source?.digest ?? hash).slice(0, 8), 16) % count === index - 1;
}
