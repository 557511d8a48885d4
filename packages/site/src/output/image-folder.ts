import path from 'node:path';
import { crc32 } from 'node:zlib';
import {
  freeBuffer,
  ImageGenError,
  isWholeImage,
  removeUnfinished,
  systemCodeOf,
  writeAtomically,
} from '@imagegen/core';
import type { PathOf } from '../build/names.ts';
import { readBytes } from './files.ts';

export function writeOutputFile(file: string, data: Buffer, mode?: number): void {
  try {
    writeAtomically(file, data, mode);
  } catch (cause) {
    const hint = 'Check that the disk has room, and that the folder may be written.';
    throw new ImageGenError('build-failed', `${file} cannot be written (${systemCodeOf(cause)}).`, { hint, cause });
  }
}

/** Writes a build's images into an output, and knows them again. */
export class ImageFolder {
  readonly #root: string;
  readonly #pathOf: PathOf;
  readonly #checksums = new Map<string, number>();
  readonly #tidied = new Set<string>();

  constructor(root: string, pathOf: PathOf) {
    this.#root = root;
    this.#pathOf = pathOf;
  }

  readonly write = (fileName: string, data: Buffer, pathOf = this.#pathOf): void => {
    const name = pathOf(fileName);
    const file = path.join(this.#root, name);
    // Not every site empties its output first, so a killed build may have left half a file.
    if (!this.#tidied.has(path.dirname(file))) removeUnfinished(path.dirname(file));
    this.#tidied.add(path.dirname(file));
    writeOutputFile(file, data);
    this.#checksums.set(name, crc32(data));
  };

  has(name: string): boolean {
    return this.#checksums.has(name);
  }

  /** Another tool may have compressed the picture further, so other bytes than ours are decoded. */
  async isWhole(name: string, file: string): Promise<boolean> {
    const bytes = readBytes(file);
    if (this.#checksums.get(name) !== crc32(bytes)) return isWholeImage(bytes);
    // All images are read in a row, faster than the collector frees them.
    freeBuffer(bytes);
    return true;
  }
}
