import { createHash } from 'node:crypto';

const INLINE = /<(script|style)\b[^>]*>(.*?)<\/\1>/gis;
const ALGORITHMS = ['sha256', 'sha384', 'sha512'];

const inlineCodeOf = (html: string): string[] => Array.from(html.matchAll(INLINE), ([, , code = '']) => code);
const hashOf = (code: string, algorithm: string): string =>
  `${algorithm}-${createHash(algorithm).update(code).digest('base64')}`;

/** A policy that allowed an inline script or style by its hash goes on allowing it when a URL in it is rewritten. */
export function renewCspHashes(before: string, after: string): string {
  if (!/content-security-policy/i.test(before)) return after;
  const rewritten = inlineCodeOf(after);
  let html = after;
  for (const [index, old] of inlineCodeOf(before).entries()) {
    const now = rewritten[index] ?? old;
    for (const each of now === old ? [] : ALGORITHMS) html = html.replaceAll(hashOf(old, each), hashOf(now, each));
  }
  return html;
}
