import { existsSync, rmSync } from 'node:fs';
import path, { posix } from 'node:path';
import {
  type Audit,
  audit,
  type Build,
  filesIn,
  ImageFolder,
  Pass,
  readTextFile,
  textFilesIn,
  Unnamed,
} from '@imagegen/site';
import type { ServerBundle } from '../on-demand/inspect.ts';
import type { Run } from '../run.ts';
import { folderOf, pageName } from '../site.ts';
import { adapterFolderOf } from './discard.ts';

/** A server lists every file of the client's, so as not to take it for a route. That is no use of any. */
const ASSET_LIST = /"?assets"?: ?\[(?:\s*"[^"\n]*",?)*\s*\]/g;

/** Astro's finished output. */
export class AstroOutput {
  readonly pass: Pass;
  readonly #run: Run;
  readonly #build: Build;
  readonly #server: ServerBundle | undefined;
  readonly #output: Audit;

  constructor(run: Run, build: Build, clientDir: string, server: ServerBundle | undefined) {
    const { config, pathOf, assetUrl, importedPictures } = run;
    const serverDir = folderOf(config.build.server);
    this.#run = run;
    this.#build = build;
    this.#server = server;
    this.#output = {
      folder: clientDir,
      images: new ImageFolder(clientDir, pathOf),
      pathOf,
      urlOf: assetUrl,
      isBundled: (name) => name.startsWith(posix.join(config.build.assets, '/')),
      pageOf: (name) => pageName(`${config.base}/${name}`.replace(/\/+/g, '/'), config),
      isSiteOwn: (name) => importedPictures.has(posix.basename(name)),
      isApart: (file) => serverDir !== clientDir && file.startsWith(serverDir + path.sep),
    };
    this.pass = new Pass(build, this.#output);
  }

  /** Rewrites the pages and writes the images. Astro publishes every import, so those that only we were given are removed. */
  async finish(): Promise<void> {
    const { originals, importedPictures, config } = this.#run;
    const privateFiles = new Set(this.#server?.privateFiles);
    const isPrivate = (name: string): boolean => privateFiles.has(importedPictures.get(posix.basename(name)) ?? '');
    const given = originals.size + privateFiles.size > 0 ? filesIn(this.#output.folder) : [];
    const ofServer = new Unnamed(given.filter(({ name }) => isPrivate(name)));
    const ofPages = new Unnamed(given.filter(({ name }) => originals.has(posix.basename(name)) && !isPrivate(name)));

    for (const { file } of this.#server ? textFilesIn(folderOf(config.build.server)) : []) {
      const code = readTextFile(file).text.replace(ASSET_LIST, '');
      this.pass.noteUses(code);
      ofPages.note(code);
    }
    await this.pass.run((text) => {
      for (const each of [ofPages, ofServer]) each.note(text);
    });
    for (const { file } of [...ofPages.files, ...ofServer.files]) rmSync(file);
  }

  /** Gives whether the site would be broken. */
  audit(): Promise<boolean> {
    const copy = path.join(adapterFolderOf(this.#run.config) ?? '', 'static');
    const folder = path.isAbsolute(copy) && existsSync(copy) ? copy : this.#output.folder;
    return audit(this.#build, { ...this.#output, folder });
  }
}
