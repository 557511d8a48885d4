import path from 'node:path';
import { isInside } from '../files/compare.ts';
import { digestOf } from '../files/digest.ts';
import { realPathOf } from '../files/disk.ts';
import type { Settings } from '../options/settings.ts';

const IMPORT_NAME = /\?import=[\da-f]{12}$/;

export const isImportName = (name: string): boolean => IMPORT_NAME.test(name);

export const labelOfImport = (name: string): string => name.replace(IMPORT_NAME, '').slice(1);

/** The files that the site's own code imports. Only these may lie outside `sourceDirs`. */
export class ImportedFiles {
  readonly #settings: Settings;
  readonly #files = new Map<string, string>();

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /** Gives what to write as Image. It starts with the file's path in `sourceDirs`, so that folder classes apply. */
  admit(file: string): string {
    const { root, sourceDirs } = this.#settings;
    const real = realPathOf(file) ?? file;
    const realFolders = [...sourceDirs, root].map((folder) => realPathOf(folder) ?? folder);
    const below = (folder: string): string => path.relative(folder, real).replaceAll(path.sep, '/');
    const folder = realFolders.find((each) => isInside(each, real)) ?? path.dirname(real);
    const name = `/${below(folder)}?import=${digestOf(below(realFolders.at(-1) ?? root)).slice(0, 12)}`;
    this.#files.set(name, real);
    return name;
  }

  /** By their names. */
  get files(): ReadonlyMap<string, string> {
    return this.#files;
  }

  find(name: string): string | undefined {
    const file = this.#files.get(name);
    return file && realPathOf(file);
  }
}
