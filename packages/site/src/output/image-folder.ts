import path from 'node:path';
import { ImageGenError, removeUnfinished, systemCodeOf, writeAtomically } from '@imagegen/core';

export type ImageWriter = (fileName: string, data: Buffer) => void;

/** Where a build's images go. Not every site empties it first, so what a killed build left half written is removed. */
export function openImageFolder(folder: string): ImageWriter {
  removeUnfinished(folder);
  return (fileName, data) => {
    try {
      writeAtomically(path.join(folder, fileName), data);
    } catch (cause) {
      const message = `${path.join(folder, fileName)} cannot be written (${systemCodeOf(cause)}).`;
      const hint = 'Check that the disk has room, and that the folder may be written.';
      throw new ImageGenError('build-failed', message, { hint, cause });
    }
  };
}
