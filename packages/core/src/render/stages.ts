import type { Size } from '../geometry.ts';
import type { Pixels } from '../sharp.ts';
import type { Source } from '../sources/probe.ts';
import { fromPixels, toPixels } from './canvas.ts';
import { decode } from './decode.ts';

/** Sources at the sizes that their candidates pass through, kept for as long as this object is. */
export class Stages {
  readonly #pixels = new Map<string, Promise<Pixels>>();

  /** The source, scaled to each of the sizes in turn. */
  through(source: Source, sizes: readonly Size[]): Promise<Pixels> {
    const key = JSON.stringify([source.path, source.digest, sizes]);
    const pixels = this.#pixels.get(key) ?? this.#scale(source, sizes);
    this.#pixels.set(key, pixels);
    return pixels;
  }

  async #scale(source: Source, sizes: readonly Size[]): Promise<Pixels> {
    const earlier = sizes.slice(0, -1);
    const image = await (earlier.length > 0 ? fromPixels(await this.through(source, earlier)) : decode(source));
    return toPixels(image.resize({ ...sizes.at(-1), fit: 'fill' }));
  }
}
