import type { Build } from '../build/build.ts';
import { rewriteText } from '../rewrite/lazy.ts';
import { type Language, servedLanguageOf } from '../scan/language.ts';
import { mayHoldReference } from '../scan/mention.ts';
import type { Reference } from '../scan/reference.ts';
import { type AssetUrl, browserCode, type Session } from '../session.ts';

interface ServedFile {
  file: string;
  page: string;
  /** Whether it is served just as it was written. */
  isSource: boolean;
  assetUrl: AssetUrl;
  /** Default: by its name, or else by its content. */
  language?: Language | undefined;
}

/** In a feed, a tag in a string is part of a page. Elsewhere it is a code sample. */
export const hasTagsInStrings = (language: Language): boolean => language === 'xml' || language === 'json';

/** Rewrites a file that goes to the browser without being bundled. Undefined when it needs no change. */
export async function rewriteServed(text: string, served: ServedFile, session: Session): Promise<string | undefined> {
  const language = mayHoldReference(text) ? (served.language ?? servedLanguageOf(served.file, text)) : undefined;
  if (!language) return undefined;
  const rewriting = { ...served, ...browserCode, session, language, hasTagsInStrings: hasTagsInStrings(language) };
  return (await rewriteText(text, rewriting))?.toString();
}

export async function scanServed(
  text: string,
  name: string,
): Promise<{ language?: Language; references: Reference[] }> {
  const language = mayHoldReference(text) ? servedLanguageOf(name, text) : undefined;
  if (!language) return { references: [] };
  return { language, references: await (await import('../scan/scan.ts')).scan(text, language, name) };
}

/**
 * A bundled file cannot be changed, as its name holds the hash of its content. A URL is still in one when
 * it came by a way that plugins do not see, as in a worker or a file imported with `?url`.
 */
export async function reportUnreachable(text: string, name: string, build: Build): Promise<void> {
  const { leftovers } = build;
  for (const reference of (await scanServed(text, name)).references) {
    if (reference.kind !== 'url') continue;
    const { url } = reference;
    if (build.leavesAlone(url) || leftovers.isReported(url) || leftovers.isInCode(url)) continue;
    const message = `This URL is in a file that is bundled as it is, so it cannot be rewritten. Move it to a page, a script or the public folder.`;
    build.outlet({ page: name, written: url }, String).warn({ code: 'unreachable-url', message });
    leftovers.addReported(url);
  }
}
