import { existsSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { type ImageGenWarning, systemCodeOf } from '../errors/errors.ts';
import { orMissing } from '../files/disk.ts';
import { writeAtomically } from '../files/write-atomically.ts';
import { freeBuffer } from '../image/free-buffer.ts';
import { type Entry, packEntry, unpackEntry } from './entry.ts';
import { prune } from './prune.ts';

/** Bytes that may be written to a folder before it is measured again. Renders and downloads draw on the same room. */
const roomIn = new Map<string, number>();

/** Other processes write too, so the folder is measured at least this often, as a share of its bound. */
const MAX_UNMEASURED = 0.1;

const NO_ROOM = ['ENOSPC', 'EDQUOT', 'EFBIG'];

/**
 * A cache can only save time: whatever goes wrong with it is a miss or a warning, never an error.
 * It is synchronous, so that a hit waits for no render in Node's thread pool, and one file is open at a time.
 */
export class DiskCache {
  /** Set for as long as writes fail. */
  warning: ImageGenWarning | undefined;
  readonly #folder: string;
  readonly #maxBytes: number;
  readonly #extension: string;
  /** A disk that is nearly full still takes small files, which says nothing of larger ones. */
  #refusedBytes = 0;

  constructor(folder: string, maxBytes: number, extension: 'entry' | 'probe' = 'entry') {
    this.#extension = extension;
    this.#folder = folder;
    this.#maxBytes = maxBytes;
    roomIn.delete(folder);
  }

  /** It may yet prove damaged. */
  has(key: string): boolean {
    return existsSync(this.pathOf(this.#entryName(key)));
  }

  read(key: string): Buffer | undefined {
    return this.readEntry(key)?.data;
  }

  readEntry(key: string): Entry | undefined {
    const entry = this.readFile(this.#entryName(key));
    return entry && unpackEntry(key, entry);
  }

  write(key: string, data: Buffer, note?: string): void {
    const entry = packEntry(key, { data, note });
    this.writeFile(this.#entryName(key), entry);
    freeBuffer(entry);
  }

  remove(key: string): void {
    orMissing(() => rmSync(this.pathOf(this.#entryName(key))));
  }

  pathOf(name: string): string {
    return path.join(this.#folder, name);
  }

  /** Unlike an entry, a file is the caller's to verify. */
  readFile(name: string): Buffer | undefined {
    const data = orMissing(() => readFileSync(this.pathOf(name)));
    if (data) this.#markUsed(name);
    return data;
  }

  writeFile(name: string, data: Buffer): void {
    try {
      writeAtomically(this.pathOf(name), data);
      this.#markUsed(name);
      this.#takeRoom(data.length);
      if (data.length >= this.#refusedBytes) this.warning = undefined;
    } catch (error) {
      this.#refusedBytes = NO_ROOM.includes(systemCodeOf(error) ?? '') ? data.length : 0;
      const message = `The cache cannot be written (${systemCodeOf(error)}), so images will be rendered again.`;
      this.warning = { code: 'cache-unwritable', message: `${message} Check \`cacheDir\`.`, file: this.#folder };
    }
  }

  #entryName(key: string): string {
    return `${key}.${this.#extension}`;
  }

  #takeRoom(bytes: number): void {
    const room = (roomIn.get(this.#folder) ?? 0) - bytes;
    const measured = (): number => this.#maxBytes - prune(this.#folder, this.#maxBytes);
    roomIn.set(this.#folder, room >= 0 ? room : Math.min(measured(), this.#maxBytes * MAX_UNMEASURED));
  }

  /** The modification time records use, as many systems do not keep access times. */
  #markUsed(name: string): void {
    const now = new Date();
    try {
      utimesSync(this.pathOf(name), now, now);
    } catch {
      // A read-only cache still serves.
    }
  }
}
