import { rmSync } from 'node:fs';
import path from 'node:path';
import { namesIn, statsOf } from '../files/disk.ts';

/** Going below the bound leaves room, so that the next write need not prune again. */
const PRUNE_TO = 0.9;
const ABANDONED_AFTER_MS = 60 * 60 * 1000;

/** Only files named like our entries and downloads are ever removed, in case `cacheDir` points at a folder that holds others. */
const ENTRY_NAME = /^(?:[\da-f]{16,}\.(?:entry|probe)|_[^.]*\.[\da-f]{64})(?:\.[\da-f]+\.tmp)?$/;

interface CacheFile {
  file: string;
  bytes: number;
  usedAt: number;
  /** Some process is writing it, or was stopped while it did. */
  isUnfinished: boolean;
}

export function cacheFilesIn(folder: string): CacheFile[] {
  return namesIn(folder)
    .filter((name) => ENTRY_NAME.test(name))
    .flatMap((name) => {
      const file = path.join(folder, name);
      const stats = statsOf(file);
      if (!stats?.isFile()) return [];
      return { file, bytes: stats.size, usedAt: stats.mtimeMs, isUnfinished: name.endsWith('.tmp') };
    });
}

/**
 * Drops the entries used least recently if the folder holds more than `maxBytes`, and all of them if that is 0.
 * Gives the size that is left.
 */
export function prune(folder: string, maxBytes: number): number {
  const files = cacheFilesIn(folder);
  for (const { file, usedAt, isUnfinished } of files) {
    if (isUnfinished && Date.now() - usedAt > ABANDONED_AFTER_MS) rmSync(file, { force: true });
  }

  const entries = files.filter(({ isUnfinished }) => !isUnfinished);
  let total = entries.reduce((sum, { bytes }) => sum + bytes, 0);
  if (maxBytes > 0 && total <= maxBytes) return total;
  for (const { file, bytes } of entries.sort((a, b) => a.usedAt - b.usedAt)) {
    if (maxBytes > 0 && total <= maxBytes * PRUNE_TO) break;
    rmSync(file, { force: true });
    total -= bytes;
  }
  return total;
}
