import { randomUUID } from 'node:crypto';
import { chmodSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { namesIn, statsOf } from './disk.ts';

const UNFINISHED = /\.[\da-f]{12}\.tmp$/;

/** No reader, in this process or another, ever sees half a file. It is synchronous, so as not to wait behind renders. */
export function writeAtomically(file: string, data: Buffer | string, mode?: number): void {
  const temporary = `${file}.${randomUUID().slice(-12)}.tmp`;
  if (!statsOf(path.dirname(file))) mkdirSync(path.dirname(file), { recursive: true });
  try {
    writeFileSync(temporary, data);
    if (mode !== undefined) chmodSync(temporary, mode);
    renameSync(temporary, file);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** Removes the files that a killed process was writing. One newer than this process may still be under way. */
export function removeUnfinished(folder: string): void {
  for (const name of namesIn(folder).filter((each) => UNFINISHED.test(each))) {
    const file = path.join(folder, name);
    if ((statsOf(file)?.mtimeMs ?? 0) < performance.timeOrigin) rmSync(file, { force: true });
  }
}
