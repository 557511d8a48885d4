import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ImageGenError } from '../../errors/errors.ts';
import { isInside } from '../../files/compare.ts';
import { realPathOf, statsOf, versionOf } from '../../files/disk.ts';
import type { Settings } from '../../options/settings.ts';
import { type CatalogEntry, familyOf } from './catalog.ts';
import { loadFont } from './file.ts';
import { fontsourceFamily } from './fontsource.ts';
import type { Family } from './matching.ts';

/** No part of a package's name starts with a dot, so none is `..`. */
const SPECIFIER = /^(?<name>(?:@[\w-][\w.-]*\/)?[\w-][\w.-]*)(?:\/(?<file>.+))?$/;
/** Where a package has a face in several formats, the first of these is used. */
const EXTENSIONS = ['.ttf', '.otf', '.ttc', '.woff2', '.woff'];

const formatRankOf = (file: string): number => EXTENSIONS.indexOf(path.extname(file).toLowerCase());

/** As Node looks, but without `exports`, which font packages seldom list their files in. */
export function packageFolder(name: string, from: string): string | undefined {
  const folder = path.join(from, 'node_modules', name);
  if (statsOf(path.join(folder, 'package.json'))) return realPathOf(folder);
  return path.dirname(from) === from ? undefined : packageFolder(name, path.dirname(from));
}

/** Paths from the package's folder. Links are not followed, as they may lead anywhere. */
function fontFilesIn(folder: string, below = ''): string[] {
  return readdirSync(path.join(folder, below), { withFileTypes: true }).flatMap((entry) => {
    if (entry.isDirectory() && entry.name !== 'node_modules') return fontFilesIn(folder, `${below}${entry.name}/`);
    return entry.isFile() && formatRankOf(entry.name) >= 0 ? [below + entry.name] : [];
  });
}

function readSubsets(folder: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(readFileSync(path.join(folder, 'unicode.json'), 'utf8')) };
  } catch {
    // Without it, each subset is opened to see what it has.
    return {};
  }
}

async function readPackage(name: string, folder: string, { limits }: Settings): Promise<Family | undefined> {
  const relatives = fontFilesIn(folder).sort();
  const files = new Map(relatives.map((relative) => [relative, path.join(folder, relative)]));
  const fontsource = fontsourceFamily(name, files, readSubsets(folder));
  if (fontsource) return fontsource;

  const bestFormat = Math.min(...relatives.map(formatRankOf));
  const entries: CatalogEntry[] = [];
  for (const [relative, file] of files) {
    if (formatRankOf(relative) !== bestFormat) continue;
    const { faces } = await loadFont({ path: file, label: `${name}/${relative}` }, limits);
    entries.push(...faces.map(({ handle: _handle, old: _old, ...face }) => ({ ...face, path: file })));
  }
  // Of "DejaVu Sans", "DejaVu Sans Mono" and "DejaVu Serif", the plainest name is the main family.
  const [main] = entries.flatMap(({ families }) => families.slice(0, 1)).sort((a, b) => a.length - b.length);
  const members = entries.filter(({ families }) => families[0] === main);
  return familyOf(members, name, true);
}

const packages = new Map<string, { version: string | undefined; family: Family | undefined }>();

function fileInPackage(folder: string, file: string, specifier: string): string | undefined {
  const wanted = path.resolve(folder, file);
  const real = realPathOf(wanted);
  if (!isInside(folder, wanted) || (real && !isInside(folder, real))) {
    throw new ImageGenError('path-forbidden', `Outside its package: ${specifier}`, {
      hint: 'Neither `..` nor a link may leave a font package. Name the package that holds the file.',
    });
  }
  return real && formatRankOf(real) >= 0 && statsOf(real)?.isFile() ? real : undefined;
}

/** `@fontsource/inter`, or one file in it. */
export async function findPackageFont(specifier: string, settings: Settings): Promise<Family | undefined> {
  const { name, file } = SPECIFIER.exec(specifier)?.groups ?? {};
  const folder = name && packageFolder(name, settings.root);
  if (!folder) return undefined;
  if (file) {
    const real = fileInPackage(folder, file, specifier);
    return real ? () => [{ path: real, label: specifier }] : undefined;
  }
  const key = `${name} ${folder}`;
  const version = versionOf(path.join(folder, 'package.json'));
  const known = packages.get(key);
  if (known && known.version === version) return known.family;
  const family = await readPackage(name, folder, settings);
  packages.set(key, { version, family });
  return family;
}
