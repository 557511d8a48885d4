import { isFormat, type SourceFormat } from '../image/formats.ts';

/** Patterns over a file's first bytes, read as Latin-1. The first that matches names the type. */
const signatures: readonly (readonly [type: string, start: RegExp])[] = [
  ['jpeg', /^\xff\xd8\xff/],
  ['png', /^\x89PNG/],
  ['gif', /^GIF8[79]a/],
  ['webp', /^RIFF.{4}WEBP/s],
  ['avif', /^.{4}ftyp(?:.{4}){0,8}?avi[fs]/s],
  ['tiff', /^(?:II[*+]\0|MM\0[*+])/],
  ['bmp', /^BM.{13}\0{3}/s],
  ['svg', /^(?:\xef\xbb\xbf)?\s*(?:<[?!](?:(?!<html|doctype html).)*?)?<(?:[\w.-]+:)?svg[\s>]/is],
  ['heic', /^.{4}ftyp(?:he[ivm][cxms]|m[is]f1)/s],
  ['a video', /^.{4}ftyp/s],
  ['a JPEG XL image', /^(?:\xff\n|.{4}JXL )/s],
  ['a JPEG 2000 image', /^(?:\xffO\xffQ|.{4}jP {2})/s],
  ['an ICO icon', /^\0\0[^\0]\0[^\0]\0.{3}[\0\xff]/s],
  ['a gzip archive, such as an SVGZ', /^.\x8b/s],
  ['a Photoshop file', /^8BPS/],
  ['a PDF', /^%PDF/],
  ['a ZIP archive', /^PK/],
  ['a Git LFS pointer', /^version https:\/\/git-lfs/],
  ['an HTML page', /^(?:\xef\xbb\xbf)?\s*(?:<[?!].*?)?<(?:!doctype html|html|head|body)/is],
  ['an empty file', /^$/],
  ['a text file', /^[\t\n\r -~]+$/],
];

/** Enough for the licence that may stand before an SVG's first element. */
export const SNIFFED_BYTES = 16_384;

/** A source's format, or words for anything else. */
export function sniffType(bytes: Buffer): string {
  const written = bytes.toString('latin1', 0, SNIFFED_BYTES);
  // UTF-16 has a zero byte beside each ASCII character.
  const start = /^(?:\xff\xfe|\xfe\xff)/.test(written) ? written.slice(2).replaceAll('\0', '') : written;
  return signatures.find(([, pattern]) => pattern.test(start))?.[0] ?? 'a file of an unknown type';
}

export const isSourceFormat = (type: string): type is SourceFormat =>
  type === 'svg' || type === 'heic' || isFormat(type);
