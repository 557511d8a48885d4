import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import path from 'node:path';
import getSystemFonts from 'get-system-fonts';
import { once } from '../../memo/once.ts';
import { closest, type Family, isNamed } from './matching.ts';
import { type FaceInfo, readFaces } from './sfnt.ts';

export type CatalogEntry = FaceInfo & { path: string };

/** A file that cannot be read has no name to be asked for by, so it is passed over. */
function entriesOf(file: string): CatalogEntry[] {
  let descriptor: number | undefined;
  try {
    const opened = openSync(file, 'r');
    descriptor = opened;
    const { size } = fstatSync(opened);
    const faces = readFaces((offset, length) => {
      if (offset + length > size) throw new RangeError('Past the end of the file');
      const part = Buffer.alloc(length);
      readSync(opened, part, 0, length, offset);
      return part;
    });
    return faces.map((face) => ({ ...face, path: file }));
  } catch {
    return [];
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** With `hasSubsets`, the files that share the face's name are taken for its other parts. */
export function familyOf(entries: readonly CatalogEntry[], name: string, hasSubsets = false): Family | undefined {
  if (entries.length === 0) return undefined;
  return (emphasis) => {
    const best = closest(entries, emphasis);
    if (!best) return [];
    const isPart = (face: CatalogEntry): boolean =>
      face.fullNames[0] === best.fullNames[0] && face.weight === best.weight && face.isItalic === best.isItalic;
    const faces = [best, ...(hasSubsets ? entries.filter((face) => face !== best && isPart(face)) : [])];
    return faces.map(({ path: file, index }) => ({ path: file, index, label: `${name} (${path.basename(file)})` }));
  };
}

const listInstalled = once(async () => {
  // It rejects on a system whose font folders it does not know.
  const files = await Promise.resolve({ extensions: ['ttf', 'otf', 'ttc'] })
    .then(getSystemFonts.default)
    .catch((): string[] => []);
  return files.sort().flatMap(entriesOf);
});

/** An installed family, such as "Verdana", or one face by its full name, such as "Verdana Bold". */
export async function findInstalledFamily(name: string): Promise<Family | undefined> {
  const entries = await listInstalled();
  const named = (names: 'families' | 'fullNames'): CatalogEntry[] =>
    entries.filter((each) => isNamed(each[names], name));
  return familyOf(named('families'), name) ?? familyOf(named('fullNames'), name);
}
