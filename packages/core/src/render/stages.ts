import type { Sharp } from 'sharp';
import { freeBuffer } from '../image/free-buffer.ts';
import { type Size, sameSize } from '../image/geometry.ts';
import type { Pixels } from '../image/sharp.ts';
import { readInput, type Source } from '../sources/probe.ts';
import { fromPixels, toPixels } from './canvas.ts';
import { decode } from './decode.ts';
import { scale } from './edges.ts';

const keyOf = ({ path, digest, ignoresWarnings }: Source, sizes: readonly Size[]): string =>
  JSON.stringify([path, digest, ignoresWarnings, sizes]);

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
    // A download's bytes may be in use elsewhere, and so are not ours to free.
    if (source.remote) return decode(source);
    const { data } = await this.#keep(keyOf(source, sizes), async () => ({ data: await readInput(source) }));
    return decode(source, data);
  }

  /** The same for at least one size, as pixels that are only lent. */
  pixels(source: Source, sizes: readonly Size[]): Promise<Pixels> {
    return this.#keep(keyOf(source, sizes), async () => {
      const [image, size = source] = [await this.open(source, sizes.slice(0, -1)), sizes.at(-1)];
      return sameSize(size, source) ? toPixels(image) : scale(image, size);
    });
  }

  #keep<Kept extends { data: Buffer }>(key: string, make: () => Promise<Kept>): Promise<Kept> {
    const kept = (this.#kept.get(key) as Promise<Kept> | undefined) ?? make();
    this.#kept.set(key, kept);
    return kept;
  }

  #releaseAll(): void {
    for (const kept of this.#kept.values()) {
      kept.then(({ data }) => freeBuffer(data)).catch(() => {});
    }
    this.#kept.clear();
  }
}
