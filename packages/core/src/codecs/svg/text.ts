import { decodeFile } from '../../files/encoding.ts';

const DECLARATION = /^\s*<\?xml\s[^>]*>/;

/** sharp reads nothing but UTF-8, and minds a blank line before the declaration. */
export function asUtf8(bytes: Buffer): Buffer {
  const declaration = DECLARATION.exec(bytes.toString('latin1', 0, 256))?.[0] ?? '';
  const encoding = /encoding\s*=\s*["']([\w-]+)/.exec(declaration)?.[1];
  return Buffer.from(decodeFile(bytes, encoding).replace(DECLARATION, ''));
}

export function hasText(svg: Buffer): boolean {
  return /<(?:\w+:)?text[\s>]/.test(
    asUtf8(svg)
      .toString('latin1')
      .replace(/<!--.*?(?:-->|$)/gs, ''),
  );
}

/** The renderer follows no link, so a picture that an SVG only points to is missing from the result. */
export function linksToFile(svg: Buffer): boolean {
  return /<(?:\w+:)?(?:image|use|feImage)\s[^<>]*?href\s*=\s*["'](?!\s*(?:#|data:))/.test(
    asUtf8(svg).toString('latin1'),
  );
}
