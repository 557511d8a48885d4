import { existsSync, readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { textFilesIn } from '@imagegen/site';
import type { AstroConfig } from 'astro';
import { folderOf } from '../site.ts';

/** Vercel's adapter copies the site out of the output folder. */
export function adapterFolderOf({ adapter, root }: AstroConfig): string | undefined {
  return adapter?.name === '@astrojs/vercel' ? path.join(folderOf(root), '.vercel/output') : undefined;
}

/** A shard's site lacks images, so nothing of it may be left to deploy. */
export function discardOutput(config: AstroConfig): void {
  const [folder, copy] = [folderOf(config.outDir), adapterFolderOf(config)];
  // Astro has emptied the folder, apart from `.git`. Where it was told not to, the pages alone go.
  const isAllOurs = config.vite.build?.emptyOutDir !== false;
  const pages = (): string[] =>
    textFilesIn(folder).flatMap(({ name }) => (/\.html(?:\.gz|\.br)?$/.test(name) ? name : []));
  const names = !existsSync(folder) ? [] : isAllOurs ? readdirSync(folder) : pages();
  for (const name of names) if (name !== '.git') rmSync(path.join(folder, name), { recursive: true });
  if (copy) rmSync(copy, { recursive: true, force: true });
}

/** Astro has written the pages by now, and they would pass for a site. A folder that it shares with others is left. */
export function discardFailedOutput(config: AstroConfig): void {
  if (config.vite.build?.emptyOutDir !== false) discardOutput(config);
}
