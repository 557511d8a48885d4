import { ImageGenError } from '../errors/errors.ts';

/** `2/4` is index 2 of count 4. */
export interface Shard {
  index: number;
  count: number;
}

export function readShard(written: string | undefined): Shard | undefined {
  if (!written) return undefined;
  const [index = 0, count = 0] = /^\s*(\d+)\/(\d+)\s*$/.exec(written)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  const hint = 'Write `shard` or IMAGEGEN_SHARD as 2/4 for the second of four. The first is 1.';
  throw new ImageGenError('invalid-options', `"${written}" is not a shard.`, { hint });
}
