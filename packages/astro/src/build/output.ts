import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path, { posix } from 'node:path';
import { fileNamesIn, ImageGenError } from '@imagegen/core';
import {
  type Build,
  openImageFolder,
  readTextFile,
  renewCspHashes,
  reportLeftovers,
  rewriteServed,
  textFilesIn,
} from '@imagegen/site';
import type { AstroConfig } from 'astro';
import { assetUrlOf, folderOf, pageName } from '../site.ts';

export interface Output {
  config: AstroConfig;
  clientDir: string;
  /** Set when there are on-demand pages. */
  serverDir: string | undefined;
  /** The URLs under which Astro has published the imported pictures that were given to us. */
  originals: ReadonlySet<string>;
}

/** A name of ours that this build has not planned comes from an earlier one, by way of some cache. */
function reportStrays(text: string, page: string, build: Build, { config, clientDir }: Output): void {
  for (const name of fileNamesIn(text)) {
    if (build.knows(name) || !text.includes(assetUrlOf(config, name))) continue;
    if (existsSync(path.join(clientDir, config.build.assets, name))) continue;
    const hint = 'Call getImage() in the page rather than in a content loader, whose results outlive a build.';
    build
      .outlet({ page }, String)
      .fail(new ImageGenError('file-not-found', `Nothing in this build makes ${name}.`, { hint }));
  }
}

async function rewritePage(name: string, build: Build, { config, clientDir }: Output): Promise<string> {
  const written = path.join(clientDir, name);
  const { text, encode } = readTextFile(written);
  if (name.startsWith(posix.join(config.build.assets, '/'))) {
    await reportLeftovers(text, name, build);
    return text;
  }
  const copied = path.join(folderOf(config.publicDir), name);
  const isSource = existsSync(copied);
  const assetUrl = (fileName: string): string => assetUrlOf(config, fileName);
  const served = {
    file: isSource ? copied : written,
    page: pageName(`${config.base}/${name}`.replace(/\/+/g, '/'), config),
    isSource,
    assetUrl,
  };
  const rewritten = await rewriteServed(text, served, build);
  if (rewritten !== undefined) writeFileSync(written, encode(renewCspHashes(text, rewritten)));
  return rewritten ?? text;
}

/**
 * Goes through the finished site. Only there are computed URLs whole, and only there does it show which files are used,
 * whichever thread rendered a page and whether or not it was rendered at all.
 */
export async function finishOutput(build: Build, output: Output): Promise<void> {
  const { config, clientDir, serverDir, originals } = output;
  const assetsDir = path.join(clientDir, config.build.assets);
  const unnamed = new Set([...originals].map((url) => posix.basename(url.replace(/\?.*/, ''))));
  const note = (text: string): void => {
    build.noteUses(text);
    for (const name of unnamed) if (text.includes(name)) unnamed.delete(name);
  };

  for (const name of textFilesIn(clientDir)) {
    const text = await rewritePage(name, build, output);
    note(text);
    reportStrays(text, name, build, output);
  }
  for (const name of serverDir ? textFilesIn(serverDir) : []) note(readTextFile(path.join(serverDir ?? '', name)).text);

  // Astro publishes every picture that is imported, whether or not a page shows it.
  for (const name of unnamed) {
    for (const spelling of new Set([name, decodeURIComponent(name)]))
      rmSync(path.join(assetsDir, spelling), { force: true });
  }
  await build.finish(openImageFolder(assetsDir));
}

/** A shard's site lacks images, so nothing of it may be left to deploy. */
export function discardOutput({ outDir, vite }: AstroConfig): void {
  const folder = folderOf(outDir);
  // Astro has emptied the folder, apart from `.git`. Where it was told not to, the pages alone go.
  const isAllOurs = vite.build?.emptyOutDir !== false;
  const names = isAllOurs ? readdirSync(folder) : textFilesIn(folder).filter((name) => name.endsWith('.html'));
  for (const name of names) if (name !== '.git') rmSync(path.join(folder, name), { recursive: true });
}

/** Astro has written the pages by now, and they would pass for a site. A folder that it shares with others is left. */
export function discardFailedOutput(config: AstroConfig): void {
  if (config.vite.build?.emptyOutDir !== false) discardOutput(config);
}
