import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { type EditableText, editableText } from '@imagegen/core';
import type { Build } from '../build/build.ts';
import { rewriteText } from '../rewrite/lazy.ts';
import { servedLanguageOf } from '../scan/language.ts';
import { mayHoldReference } from '../scan/mention.ts';
import { type AssetUrl, browserCode, type Session } from '../session.ts';

const BINARY =
  /\.(?:jpe?g|png|gif|webp|avif|tiff?|bmp|ico|heic|mp[34]|m4[av]|mov|webm|og[gv]|wav|flac|[eot][ot][tfc]|woff2?|pdf|zip|gz|br|wasm|map)$/i;
const MAX_TEXT_BYTES = 256_000_000;

/** The paths, from `folder` and with forward slashes, of the files that may be text. */
export function textFilesIn(folder: string): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })) return [];
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => {
      const stats = BINARY.test(name) ? undefined : statSync(path.join(folder, name), { throwIfNoEntry: false });
      return stats?.isFile() && stats.size < MAX_TEXT_BYTES;
    })
    .map((name) => name.replaceAll(path.sep, '/'))
    .sort();
}

export const readTextFile = (file: string): EditableText => editableText(readFileSync(file));

interface ServedFile {
  file: string;
  page: string;
  /** Whether it is served just as it was written. */
  isSource: boolean;
  assetUrl: AssetUrl;
}

/** Rewrites a file that goes to the browser without being bundled. Undefined when it needs no change. */
export async function rewriteServed(text: string, served: ServedFile, session: Session): Promise<string | undefined> {
  const language = mayHoldReference(text) ? servedLanguageOf(served.file, text) : undefined;
  if (!language) return undefined;
  const hasTagsInStrings = language === 'xml' || language === 'json';
  const rewriting = { ...served, ...browserCode, session, language, hasTagsInStrings };
  return (await rewriteText(text, rewriting))?.toString();
}

/**
 * A bundled file cannot be changed, as its name holds the hash of its content. A URL is still in one when
 * it came by a way that plugins do not see, as in a worker or a file imported with `?url`.
 */
export async function reportLeftovers(text: string, fileName: string, build: Build): Promise<void> {
  const language = mayHoldReference(text) ? servedLanguageOf(fileName, text) : undefined;
  if (!language) return;
  const { scan } = await import('../scan/scan.ts');
  for (const reference of await scan(text, language, fileName)) {
    if (reference.kind !== 'url' || build.leavesAlone(reference.url) || build.hasMet(reference.url)) continue;
    const message = `This URL is in a file that is bundled as it is, so it cannot be rewritten. Move it to a page, a script or the public folder.`;
    const origin = { page: fileName, written: reference.url };
    build.outlet(origin, String).warn({ code: 'unreachable-url', message });
  }
}
