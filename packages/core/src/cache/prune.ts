import { rmSync } from 'node:fs';
import path from 'node:path';
import { namesIn, statsOf } from '../sources/disk.ts';

/** Going below the bound leaves room, so that the next write need not prune again. */
const PRUNE_TO = 0.9;
const ABANDONED_AFTER_MS = 60 * 60 * 1000;

/** Only files named like our entries and downloads are ever removed, in case `cacheDir` points at a folder that holds others. */
const ENTRY_NAME = /^(?:[\da-f]{16,}\.entry|_[^.]*\.[\da-f]{64})(?:\.[\da-f]+\.tmp)?$/;

/** Drops the entries used least recently if the folder holds more than `maxBytes`. Gives the size that is left. */
export function prune(folder: string, maxBytes: number): number {
  const entries = namesIn(folder)
    .filter((name) => ENTRY_NAME.test(name))
    .flatMap((name) => {
      const file = path.join(folder, name);
      const stats = statsOf(file);
      if (!stats) return [];
      if (!name.endsWith('.tmp')) return { file, bytes: stats.size, usedAt: stats.mtimeMs };
      if (Date.now() - stats.mtimeMs > ABANDONED_AFTER_MS) rmSync(file, { force: true });
      return [];
    });

  let total = entries.reduce((sum, { bytes }) => sum + bytes, 0);
  if (total <= maxBytes) return total;
  for (const { file, bytes } of entries.sort((a, b) => a.usedAt - b.usedAt)) {
    if (total <= maxBytes * PRUNE_TO) break;
    rmSync(file, { force: true });
    total -= bytes;
  }
  return total;
}
