import { closest, type Family } from './matching.ts';

/** The rest of `inter-latin-400-normal.woff2`, or of `inter-latin-wght-italic.woff2` for a variable font. */
const FILE_NAME = /^(?<subset>.+)-(?<variant>[^-]+)-(?<style>normal|italic)\.woff2$/;

function rangeTest(ranges: string): (codePoint: number) => boolean {
  const bounds = [...ranges.matchAll(/U\+([\da-f]+)(?:-([\da-f]+))?/gi)].map(([, first = '', last = first]) => ({
    first: Number.parseInt(first, 16),
    last: Number.parseInt(last, 16),
  }));
  return (codePoint) => bounds.some(({ first, last }) => codePoint >= first && codePoint <= last);
}

/**
 * Fontsource splits a font into as many as a thousand files. Their names and the package's unicode.json say what each
 * holds, so that only those are opened that a text needs.
 */
export function fontsourceFamily(
  name: string,
  files: ReadonlyMap<string, string>,
  unicode: Record<string, unknown>,
): Family | undefined {
  const prefix = `files/${name.split('/').at(-1)}-`;
  // As in its style sheets, the last subset is tried first. That is Latin.
  const ranges = Object.entries(unicode)
    .reverse()
    .map(([subset, range]) => ({ subset: subset.replace(/^\[|\]$/g, ''), mayHave: rangeTest(String(range)) }));
  const rankOf = (subset: string): number =>
    ranges.findIndex((each) => each.subset === subset) + 1 || ranges.length + 1;

  const faces = [...files].flatMap(([relative, path]) => {
    const parts = relative.startsWith(prefix) ? FILE_NAME.exec(relative.slice(prefix.length))?.groups : undefined;
    if (!parts) return [];
    const { subset = '', variant = '', style } = parts;
    const rank = rankOf(subset);
    const source = { path, label: `${name}/${relative}`, mayHave: ranges[rank - 1]?.mayHave };
    return [{ source, rank, variant, weight: Number(variant) || 400, isItalic: style === 'italic' }];
  });
  if (faces.length === 0) return undefined;

  // A variable font comes once for each choice of axes. Weight is the one that matters here.
  const byWeight = faces.filter(({ variant }) => variant === 'wght');
  const usable = (byWeight.length > 0 ? byWeight : faces).sort((a, b) => a.rank - b.rank);
  return (emphasis) => {
    const best = closest(usable, emphasis);
    return usable
      .filter(({ variant, isItalic }) => variant === best?.variant && isItalic === best.isItalic)
      .map(({ source }) => source);
  };
}
