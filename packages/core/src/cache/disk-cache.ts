import { utimesSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { type ImageGenWarning, systemCodeOf } from '../errors.ts';
import { writeAtomically } from '../write-atomically.ts';
import { packEntry, unpackEntry } from './entry.ts';
import { prune } from './prune.ts';

/** A cache can only save time: whatever goes wrong with it is a miss or a warning, never an error. */
export class DiskCache {
  /** Set for as long as writes fail. */
  warning: ImageGenWarning | undefined;
  readonly #folder: string;
  readonly #maxBytes: number;
  /** Unknown until the first write. */
  #bytes = Infinity;

  constructor(folder: string, maxBytes: number) {
    this.#folder = folder;
    this.#maxBytes = maxBytes;
  }

  async read(key: string): Promise<Buffer | undefined> {
    const entry = await readFile(this.#fileOf(key)).catch(() => undefined);
    const data = entry && unpackEntry(key, entry);
    if (data) this.#markUsed(key);
    return data;
  }

  async write(key: string, data: Buffer): Promise<void> {
    const entry = packEntry(key, data);
    try {
      await writeAtomically(this.#fileOf(key), entry);
      this.#markUsed(key);
      this.#bytes += entry.length;
      if (this.#bytes > this.#maxBytes) this.#bytes = prune(this.#folder, this.#maxBytes);
      this.warning = undefined;
    } catch (error) {
      const message = `The cache cannot be written (${systemCodeOf(error)}), so images will be rendered again.`;
      this.warning = { code: 'cache-unwritable', message: `${message} Check \`cacheDir\`.`, file: this.#folder };
    }
  }

  #fileOf(key: string): string {
    return path.join(this.#folder, `${key}.entry`);
  }

  /** The modification time records use, as many systems do not keep access times. */
  #markUsed(key: string): void {
    const now = new Date();
    try {
      utimesSync(this.#fileOf(key), now, now);
    } catch {
      // A read-only cache still serves.
    }
  }
}
