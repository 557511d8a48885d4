import type MagicString from 'magic-string';
import { mayHoldReference } from '../scan/mention.ts';
import type { Rewriting } from './rewrite.ts';

/** The parsers load with the first file that mentions us. */
export async function rewriteText(text: string, rewriting: Rewriting): Promise<MagicString | undefined> {
  if (!mayHoldReference(text)) return undefined;
  const result = await (await import('./rewrite.ts')).rewrite(text, rewriting);
  if (rewriting.isCode) rewriting.session.leftovers?.addCode(result?.toString() ?? text);
  return result;
}
