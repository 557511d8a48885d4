// Between plan and render, a download may be pruned from the cache or damaged there, or never have reached it.

import { MB } from '../../errors/limits.ts';
import { digestOf } from '../../files/digest.ts';
import { singleFlight } from '../../memo/single-flight.ts';
import { type DownloadRequest, download } from './download.ts';

const MAX_HELD_BYTES = 32 * MB;

/** The latest downloads by their digests, oldest first. */
const held = new Map<string, Buffer>();
const downloads = singleFlight<Buffer | undefined>();

export function hold(digest: string, bytes: Buffer): void {
  held.delete(digest);
  let total = [...held.values()].reduce((sum, { length }) => sum + length, bytes.length);
  for (const [oldest, { length }] of held) {
    if (total <= MAX_HELD_BYTES) break;
    held.delete(oldest);
    total -= length;
  }
  held.set(digest, bytes);
}

/** The bytes with this digest. Undefined when the host no longer has them. */
export async function recover(digest: string, order: DownloadRequest): Promise<Buffer | undefined> {
  const downloadAgain = async (): Promise<Buffer | undefined> => {
    const bytes = (await download(order))?.bytes;
    if (!bytes || digestOf(bytes) !== digest) return undefined;
    hold(digest, bytes);
    return bytes;
  };
  return held.get(digest) ?? downloads.join(digest, downloadAgain);
}
