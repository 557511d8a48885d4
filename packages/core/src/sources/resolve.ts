import { ImageGenError } from '../errors.ts';
import type { Spellings } from '../params/readers.ts';
import type { Params } from '../params/table.ts';
import { realPathOf } from './disk.ts';
import { findFile, notFound, type Scope } from './lookup.ts';
import { isInside, isRemote } from './paths.ts';
import type { Probe, Source } from './probe.ts';

export interface SourceScope extends Scope {
  probe: Probe;
}

async function openSource(name: Spellings, scope: SourceScope): Promise<Source | undefined> {
  const [label] = name;
  if ([label, scope.baseDir ?? ''].some((written) => isRemote(written, scope.settings.site))) {
    throw new ImageGenError('remote-forbidden', `Remote images are not supported: ${label}`, {
      hint: 'Save the image in one of `sourceDirs`. If the host is your own, set the `site` option.',
    });
  }
  const file = findFile(name, scope);
  if (file === undefined) return undefined;
  const source = await scope.probe(file, label);
  if (source.isAnimated) scope.warn('first-frame-only', `${label} is animated. Only its first frame is used.`);
  return source;
}

/** The first of `names` that exists. The error names the first, as that is the one that was asked for. */
export async function requireSource(names: readonly [Spellings, ...Spellings[]], scope: SourceScope): Promise<Source> {
  for (const name of names) {
    const source = await openSource(name, scope);
    if (source) return source;
  }
  throw notFound(names[0], scope);
}

/** A watermark or a hidden folder protects nothing when the bundler copies the original too. */
export function warnIfPublished(source: Source, recipe: Params, { settings, warn }: Scope): void {
  const publicDir =
    (recipe.overlayImage || recipe.imageBaseDir) && settings.publicDir && realPathOf(settings.publicDir);
  if (!publicDir || !isInside(publicDir, source.path)) return;
  const message = `${source.label} is in the public folder, so its unmarked original is published too.`;
  warn('original-published', `${message} Move it to src/assets.`);
}
