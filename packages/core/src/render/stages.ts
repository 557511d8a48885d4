import type { Sharp } from 'sharp';
import type { Size } from '../geometry.ts';
import { release } from '../release.ts';
import type { Pixels } from '../sharp.ts';
import { readInput, type Source } from '../sources/probe.ts';
import { fromPixels, toPixels } from './canvas.ts';
import { decode } from './decode.ts';

const keyOf = ({ path, digest, isExcused }: Source, sizes: readonly Size[]): string =>
  JSON.stringify([path, digest, isExcused, sizes]);

/** What the renders of a source share: its bytes, and its pixels at the sizes that candidates pass through. */
export class Stages {
  readonly #kept = new Map<string, Promise<{ data: Buffer }>>();
  #users = 0;

  /** What is made is kept until the last piece of work has ended. */
  async during<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#users++;
    try {
      return await work();
    } finally {
      if (--this.#users === 0) this.#releaseAll();
    }
  }

  /** The source, scaled to each of the sizes in turn. */
  async open(source: Source, sizes: readonly Size[] = []): Promise<Sharp> {
    if (sizes.length > 0) return fromPixels(await this.pixels(source, sizes));
    // A download's bytes may be in use elsewhere, and so are not ours to release.
    if (source.remote) return decode(source);
    const { data } = await this.#keep(keyOf(source, sizes), async () => ({ data: await readInput(source) }));
    return decode(source, data);
  }

  /** The same for at least one size, as pixels that are only lent. */
  pixels(source: Source, sizes: readonly Size[]): Promise<Pixels> {
    return this.#keep(keyOf(source, sizes), async () =>
      toPixels((await this.open(source, sizes.slice(0, -1))).resize({ ...sizes.at(-1), fit: 'fill' })),
    );
  }

  #keep<Kept extends { data: Buffer }>(key: string, make: () => Promise<Kept>): Promise<Kept> {
    const kept = (this.#kept.get(key) as Promise<Kept> | undefined) ?? make();
    this.#kept.set(key, kept);
    return kept;
  }

  #releaseAll(): void {
    for (const kept of this.#kept.values()) {
      kept.then(({ data }) => release(data)).catch(() => {});
    }
    this.#kept.clear();
  }
}
