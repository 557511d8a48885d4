import { posix } from 'node:path';
import { ImageGenError, messageOf, type Place } from '../errors/errors.ts';
import { looseName } from '../files/compare.ts';
import { normalisePath } from '../params/paths.ts';

/** `[clients|partners]` is how the original writes alternatives. */
const withAlternatives = (pattern: string): string => pattern.replace(/(?<!\\)\[([^[\]|]*\|[^[\]]*)\]/g, '(?:$1)');

function compile(folder: string, place: Place): RegExp {
  try {
    return new RegExp(`^(?:${withAlternatives(folder.normalize('NFC').replace(/\/$/, ''))})$`, 'i');
  } catch (error) {
    throw new ImageGenError('invalid-config', `Folder="${folder}" is not valid: ${messageOf(error)}`, {
      hint: 'Start it with / to name one folder. Without the /, it is a regular expression.',
      ...place,
    });
  }
}

/** Tests a normalised path against a class's Folder. Sub-folders never match. */
export function folderMatcher(folder: string, place: Place): (path: string) => boolean {
  const pathAndFolder = (path: string): string[] => [looseName(path), looseName(posix.dirname(path))];
  if (/^~?\//.test(folder)) {
    const literal = looseName(normalisePath(folder) ?? folder);
    return (path) => pathAndFolder(path).includes(literal);
  }
  const pattern = compile(folder, place);
  return (path) => pathAndFolder(path).some((whole) => pattern.test(whole.slice(1)) || pattern.test(whole));
}
