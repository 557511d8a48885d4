import { statSync } from 'node:fs';
import path from 'node:path';
import { createEngine, type Engine, type ImageGenOptions } from '@imagegen/core';
import { type Flags, type FlagValues, UsageError } from './command.ts';

/** For every command that works on a site. They win over imagegen.config.js. */
export const siteFlags: Flags = {
  root: { value: 'folder', help: "The site's root (default: the working folder)" },
  config: { value: 'file', help: 'ImageGen.config, or false for none (default: config/ImageGen.config in the root)' },
  'source-dir': { value: 'folder', help: 'Where images are looked up; may be repeated (default: src/assets, public)' },
  'cache-dir': { value: 'folder', help: 'The cache (default: node_modules/.cache/imagegen in the root)' },
  site: { value: 'url', help: "The site's own address, whose images are local" },
};

const opened: Engine[] = [];

/** Rejects when the options have an error. The config is not read yet. */
export async function openSite(
  flags: FlagValues,
  options: ImageGenOptions = {},
  { outputDir }: { outputDir?: string } = {},
): Promise<Engine> {
  // As with any command, a path starts from the working folder, not from the root.
  const pathsOf = (name: string): string[] | undefined => flags[name]?.map((each) => path.resolve(each));
  const root = pathsOf('root')?.at(-1);
  const sourceDirs = pathsOf('source-dir');
  const missing = [root ?? [], sourceDirs ?? []]
    .flat()
    .find((each) => !statSync(each, { throwIfNoEntry: false })?.isDirectory());
  if (missing) throw new UsageError(`There is no folder ${missing}.`);

  const engine = await createEngine(
    {
      ...options,
      root,
      sourceDirs,
      config: flags.config?.at(-1) === 'false' ? false : pathsOf('config')?.at(-1),
      cacheDir: pathsOf('cache-dir')?.at(-1),
      site: flags.site?.at(-1),
      // Not a flag, which every user of the machine could read.
      secret: process.env.IMAGEGEN_SECRET || undefined,
    },
    { outputDir },
  );
  opened.push(engine);
  return engine;
}

export async function closeSites(): Promise<void> {
  for (const engine of opened.splice(0)) await engine.close();
}
