import { MB } from '../errors/limits.ts';
import type { Entry } from './entry.ts';

const MAX_BYTES = 16 * MB;
const MAX_ENTRIES = 4096;

/** The disk cache drops what is not read, so it must be asked again now and then. */
const MAX_AGE_MS = 60_000;

/** What visitors keep asking for, held in memory. A key is a hash of the content, so no entry can be stale. */
export class RecentResults {
  readonly #entries = new Map<string, Entry>();
  #bytes = 0;
  #since = 0;

  read(key: string): Entry | undefined {
    if (performance.now() - this.#since > MAX_AGE_MS) this.#clear();
    return this.#entries.get(key);
  }

  write(key: string, entry: Entry): void {
    const { data } = entry;
    if (data.length > MAX_BYTES / 16 || this.#entries.has(key)) return;
    if (this.#bytes + data.length > MAX_BYTES || this.#entries.size === MAX_ENTRIES) this.#clear();
    this.#entries.set(key, entry);
    this.#bytes += data.length;
  }

  #clear(): void {
    this.#entries.clear();
    this.#bytes = 0;
    this.#since = performance.now();
  }
}
