import { ImageGenError } from '../../errors/errors.ts';
import { localPaths } from '../../params/paths.ts';
import type { Spellings } from '../../params/readers.ts';
import { forbidden, type Scope } from '../lookup.ts';

/** A `..` that the URL parser, or the host after it, would still find in a path that is normalised. */
function hidesParent(path: string): boolean {
  const revealed = path
    .replace(/[\t\r\n]/g, '')
    .replace(/%(?:25)*(2e|2f|5c)/gi, (_escape, hex: string) => decodeURIComponent(`%${hex}`));
  return /[/\\]\.\.(?:[/\\;]|$)/.test(revealed);
}

function parse(address: string, label: string): URL {
  if (URL.canParse(address)) return new URL(address);
  throw new ImageGenError('remote-forbidden', `Not a valid address: ${label}`, { hint: `Check ${address}.` });
}

function below(base: string, written: string, site: string | undefined): URL {
  const [, name = '', query = ''] = /^([^?]*)(.*)$/s.exec(written) ?? [];
  const [path] = localPaths([name], site);
  if (path === undefined || hidesParent(path)) throw forbidden([written]);
  // A base such as `https://host/get?file=` takes the name as a value.
  if (base.includes('?')) return parse(base + encodeURIComponent(Buffer.from(path.slice(1)).toString()), written);
  const url = parse(base, written);
  url.pathname = url.pathname.replace(/\/$/, '') + path;
  url.search = query;
  return url;
}

/** The URLs that a name may mean, most likely first. */
export function addressesOf(name: Spellings, { baseDir, settings }: Scope): string[] {
  // Unlike a file's, a URL's query chooses the picture.
  const whole = name.filter((written) => written.includes('?') === name[0].includes('?'));
  const urls = whole.map((written) => (baseDir ? below(baseDir, written, settings.site) : parse(written, written)));
  return [...new Set(urls.map(({ href }) => href.replace(/#.*/s, '')))];
}
