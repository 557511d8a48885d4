import { type ImageGenWarning, messageOf } from '../errors/errors.ts';
import type { Store } from '../options/options.ts';
import { type Entry, packEntry, unpackEntry } from './entry.ts';

/** After a failure the store is left alone for this long, so that a dead one costs its timeout once, not for each image. */
const REST_MS = 60_000;

const keyOf = (hash: string): string => `imagegen:${hash}`;

/** A cache that machines share. Like the local one it can only save time: a fault is a miss and a warning. */
export class SharedStore {
  warning: ImageGenWarning | undefined;
  readonly #store: Store;
  readonly #timeoutSeconds: number;
  readonly #writes = new Set<Promise<unknown>>();
  #restsUntil = 0;

  constructor(store: Store, timeoutSeconds: number) {
    this.#store = store;
    this.#timeoutSeconds = timeoutSeconds;
  }

  async read(hash: string): Promise<Entry | undefined> {
    const found = await this.#attempt(() => this.#get(keyOf(hash)));
    // Drivers give a Buffer, a Uint8Array or an ArrayBuffer.
    if (found instanceof ArrayBuffer) return unpackEntry(hash, Buffer.from(found));
    return found instanceof Uint8Array
      ? unpackEntry(hash, Buffer.from(found.buffer, found.byteOffset, found.length))
      : undefined;
  }

  async write(hash: string, entry: Entry): Promise<void> {
    const writing = this.#attempt(() => this.#store.setItemRaw(keyOf(hash), packEntry(hash, entry)));
    this.#writes.add(writing);
    await writing;
    this.#writes.delete(writing);
  }

  /** An open connection would keep the process from ending. */
  async close(): Promise<void> {
    await Promise.all(this.#writes);
    const { warning } = this;
    this.#restsUntil = 0;
    await this.#attempt(async () => this.#store.dispose?.());
    this.warning = warning;
  }

  /** unstorage's HTTP driver throws when it has no such item, so the store is asked whether that was the reason. */
  async #get(key: string): Promise<unknown> {
    try {
      return await this.#store.getItemRaw(key);
    } catch (error) {
      if (!this.#store.hasItem) throw error;
      // Another machine may have written it in between.
      return (await this.#store.hasItem(key)) ? this.#store.getItemRaw(key) : undefined;
    }
  }

  async #attempt<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
    if (Date.now() < this.#restsUntil) return undefined;
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<never>((_resolve, reject) => {
      const reason = `no answer in ${this.#timeoutSeconds} s, option limits.storeSeconds`;
      timer = setTimeout(() => reject(new Error(reason)), this.#timeoutSeconds * 1000);
    });
    try {
      return await Promise.race([work(), timeout]);
    } catch (error) {
      this.#restsUntil = Date.now() + REST_MS;
      const message = `The store is not working (${messageOf(error)}), so images are rendered here and not shared.`;
      this.warning = { code: 'store-unavailable', message };
      return undefined;
    } finally {
      clearTimeout(timer);
    }
  }
}
