import path from 'node:path';
import { ImageGenError } from '../errors/errors.ts';
import { isInside } from '../files/compare.ts';
import { realPathOf, statsOf } from '../files/disk.ts';
import { localPaths } from '../params/paths.ts';
import type { Spellings } from '../params/readers.ts';
import type { Params } from '../params/table.ts';
import { findFile } from './lookup.ts';
import { isPlaceholder } from './pick.ts';
import type { RequestScope } from './resolve.ts';

type BesideScope = Omit<RequestScope, 'warn'>;

const RELATIVE = /^\.\.?[/\\]/;

/** A path that climbs out of the source folders names nothing in them. */
function isInSourceDirs(image: Spellings, { settings }: BesideScope): boolean {
  return localPaths(image, settings.site).length > 0 && findFile(image, { settings, warn() {} }) !== undefined;
}

/**
 * What to take as Image for a file such as `./x.jpg` beside a page: its name as an import. Undefined when Image stays as
 * it is. `sourceDirs` come first, and nothing leads out of an ImageBaseDir.
 */
export function imageBesidePage(recipe: Params, page: string, scope: BesideScope): Spellings | undefined {
  const { image, imageBaseDir, altImage } = recipe;
  if (!image || !RELATIVE.test(image[0]) || imageBaseDir || isPlaceholder(image[0])) return undefined;
  if (isInSourceDirs(image, scope)) return undefined;

  const { root } = scope.settings;
  const folder = path.dirname(page);
  const file = image
    .map((written) => realPathOf(path.join(folder, written.replaceAll('\\', '/'))))
    .find((real) => real && statsOf(real)?.isFile());
  if (file && isInside(realPathOf(root) ?? root, file)) return [scope.sources.imports.admit(file)];
  if (file) {
    const hint = "A file beside a page must lie inside the site's root. Move it there.";
    throw new ImageGenError('path-forbidden', `Outside the site: ${image[0]}`, { hint });
  }
  const missing = path.join(folder, image[0]);
  // As it is written, a `..` would be refused before AltImage could stand in.
  if ((altImage || scope.config.defaults.has('altImage')) && isInside(root, missing)) {
    return [scope.sources.imports.admit(missing)];
  }
  const hint = `Looked in \`sourceDirs\`, and from the page's folder, ${path.relative(root, folder) || '.'}.`;
  throw new ImageGenError('file-not-found', `File not found: ${image[0]}`, { hint });
}
