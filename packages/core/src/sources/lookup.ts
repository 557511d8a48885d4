import path, { posix } from 'node:path';
import { ImageGenError, type Warn } from '../errors/errors.ts';
import { nearest } from '../errors/nearest.ts';
import { isInside } from '../files/compare.ts';
import { findLoosely, namesIn, realPathOf, statsOf } from '../files/disk.ts';
import type { Settings } from '../options/settings.ts';
import { localPaths } from '../params/paths.ts';
import type { Spellings } from '../params/readers.ts';

/** Where to look for the files of one request. */
export interface Scope {
  settings: Settings;
  /** The class's ImageBaseDir. */
  baseDir?: string | undefined;
  warn: Warn;
}

const isFile = (file: string): boolean => statsOf(file)?.isFile() ?? false;
const segmentsOf = (normalised: string): string[] => normalised.split('/').filter(Boolean);

export function forbidden([written]: Spellings, advice = ''): ImageGenError {
  return new ImageGenError('path-forbidden', `Outside the source folders: ${written}`, {
    hint: `Neither \`..\` nor a link may leave \`sourceDirs\` or ImageBaseDir. ${advice || 'Move the file, or add its folder to `sourceDirs`.'}`,
  });
}

const MAX_LEADING_FOLDERS = 12;

/** Newcomers write a path as for an import: `../assets/x.jpg`, `/src/assets/x.jpg`. */
function adviceOnPath([written]: Spellings, { settings, baseDir = '/' }: Scope): string | undefined {
  if (/\/(?:_astro|@fs)\//.test(written)) return 'Pass an imported picture itself, not its `src`.';
  const segments = segmentsOf(written.replaceAll('\\', '/')).filter((segment) => segment !== '..');
  const tails = segments.slice(0, MAX_LEADING_FOLDERS).map((_, index) => segments.slice(index).join('/'));
  const meant = tails.find((tail) => settings.sourceDirs.some((folder) => isFile(path.join(folder, baseDir, tail))));
  return meant && `A path starts from a source folder. Did you mean "${meant}"?`;
}

/** Normalising the name by itself first is what keeps `..` from leaving the base. */
function wantedPaths(name: Spellings, scope: Scope): string[] {
  const { settings, baseDir = '/' } = scope;
  const [base] = localPaths([baseDir], settings.site);
  const paths = localPaths(name, settings.site);
  if (base === undefined || paths.length === 0) throw forbidden(name, base && adviceOnPath(name, scope));
  return paths.map((each) => posix.join(base, each));
}

function findMatches(wanted: string, sourceDirs: readonly string[]): string[] {
  const exact = sourceDirs.map((folder) => path.join(folder, wanted)).find(isFile);
  if (exact) return [exact];
  const loose = sourceDirs.map((folder) => findLoosely(folder, segmentsOf(wanted)).filter(isFile));
  return loose.find((files) => files.length > 0) ?? [];
}

/** A folder that a real path begins with is real itself, which saves asking the disk. */
function isInSourceDirs(real: string, { settings: { sourceDirs } }: Scope): boolean {
  if (sourceDirs.some((folder) => isInside(folder, real))) return true;
  return sourceDirs.some((folder) => isInside(realPathOf(folder) ?? folder, real));
}

/** The one lookup, for every parameter that names a file. Gives a real path, or undefined when there is no such file. */
export function findFile(name: Spellings, scope: Scope): string | undefined {
  const { sourceDirs } = scope.settings;
  for (const wanted of wantedPaths(name, scope)) {
    const [file, rival] = findMatches(wanted, sourceDirs);
    const real = file && realPathOf(file);
    if (!real) continue;
    if (!isInSourceDirs(real, scope)) throw forbidden(name);
    if (rival) {
      const message = `"${name[0]}" matches several files that differ only in spelling. "${path.basename(file)}" is used.`;
      scope.warn('ambiguous-file', message);
    }
    return real;
  }
  return undefined;
}

function foldersAt(wanted: string, { settings }: Scope): string[] {
  const found = settings.sourceDirs.flatMap((folder) => findLoosely(folder, segmentsOf(wanted)));
  return found.flatMap((folder) => realPathOf(folder) ?? []).filter((folder) => statsOf(folder)?.isDirectory());
}

/** The real paths of the folders of this name, in the order of `sourceDirs`. */
export function findFolders(name: Spellings, scope: Scope): string[] {
  const folders = wantedPaths(name, scope).flatMap((wanted) => foldersAt(wanted, scope));
  if (!folders.every((folder) => isInSourceDirs(folder, scope))) throw forbidden(name);
  return folders;
}

/** The message is safe to show a visitor. The hint names folders, and is not. */
export function notFound(name: Spellings, scope: Scope): ImageGenError {
  const { root, sourceDirs } = scope.settings;
  const [wanted = '/'] = wantedPaths(name, scope);
  const folder = posix.dirname(wanted);
  const neighbours = foldersAt(folder, scope)
    .filter((each) => isInSourceDirs(each, scope))
    .flatMap(namesIn);
  const wantedName = posix.parse(wanted);
  const similar =
    neighbours.find((each) => posix.parse(each).name === wantedName.name && each !== wantedName.base) ??
    nearest(
      wantedName.base,
      neighbours.filter((each) => each !== wantedName.base),
    );
  const searched = sourceDirs.map((each) => path.relative(root, path.join(each, folder)) || 'the root').join(' and ');
  const advice = similar ? `Did you mean "${similar}"?` : adviceOnPath(name, scope);
  return new ImageGenError('file-not-found', `File not found: ${name[0]}`, {
    hint: `Looked in ${searched}. ${advice ?? 'The `sourceDirs` option says where to look.'}`,
  });
}
