import type { Config } from '../config/model.ts';
import type { RequestContext } from '../context.ts';
import { ImageGenError, type Warn } from '../errors.ts';
import type { Settings } from '../options/settings.ts';
import type { Spellings } from '../params/readers.ts';
import type { Params } from '../params/table.ts';
import { realPathOf } from './disk.ts';
import { ImportedFiles, isImportName } from './imports.ts';
import { findFile, notFound, type Scope } from './lookup.ts';
import { isInside, isRemote } from './paths.ts';
import { createProbe, type Probe, type Source } from './probe.ts';

/** What an engine keeps about sources between requests. */
export interface Sources {
  probe: Probe;
  imports: ImportedFiles;
}

export function createSources(settings: Settings): Sources {
  return { probe: createProbe(settings.limits), imports: new ImportedFiles(settings) };
}

/** All that one request's files are found with. */
export interface RequestScope {
  settings: Settings;
  config: Config;
  sources: Sources;
  context: RequestContext;
  warn: Warn;
}

type SourceScope = RequestScope & Scope;

async function openSource(name: Spellings, scope: SourceScope): Promise<Source | undefined> {
  const [label] = name;
  if ([label, scope.baseDir ?? ''].some((written) => isRemote(written, scope.settings.site))) {
    throw new ImageGenError('remote-forbidden', `Remote images are not supported: ${label}`, {
      hint: 'Save the image in one of `sourceDirs`. If the host is your own, set the `site` option.',
    });
  }
  const file = isImportName(label) ? scope.sources.imports.find(label) : findFile(name, scope);
  if (file === undefined) return undefined;
  const source = await scope.sources.probe(file, label);
  if (source.isAnimated) scope.warn('first-frame-only', `${label} is animated. Only its first frame is used.`);
  return source;
}

/** The first of `names` that exists. The error names the first, as that is the one that was asked for. */
async function requireSource(names: readonly [Spellings, ...Spellings[]], scope: SourceScope): Promise<Source> {
  for (const name of names) {
    const source = await openSource(name, scope);
    if (source) return source;
  }
  throw notFound(names[0], scope);
}

/** A watermark or a hidden folder protects nothing when the bundler copies the original too. */
function warnIfPublished(source: Source, recipe: Params, { settings, warn }: Scope): void {
  const publicDir =
    (recipe.overlayImage || recipe.imageBaseDir) && settings.publicDir && realPathOf(settings.publicDir);
  if (!publicDir || !isInside(publicDir, source.path)) return;
  const message = `${source.label} is in the public folder, so its unmarked original is published too.`;
  warn('original-published', `${message} Move it to src/assets.`);
}

/** The picture that Image and AltImage come to. Undefined when the recipe has neither. */
export async function findSource(recipe: Params, request: RequestScope): Promise<Source | undefined> {
  const [first, ...others] = [recipe.image, recipe.altImage].filter((name) => name !== undefined);
  if (!first) return undefined;
  const scope = { ...request, baseDir: recipe.imageBaseDir };
  const source = await requireSource([first, ...others], scope);
  warnIfPublished(source, recipe, scope);
  return source;
}

export async function findOverlay(recipe: Params, request: RequestScope): Promise<Source | undefined> {
  return recipe.overlayImage && requireSource([recipe.overlayImage], { ...request, baseDir: recipe.imageBaseDir });
}
