import type { Sharp } from 'sharp';
import { decodeFile } from '../files/encoding.ts';
import type { Rect, Size } from '../geometry.ts';
import { openImage } from '../sharp.ts';

/** How to rasterise a vector picture: at what size, and which part of that to keep. */
export interface View {
  size: Size;
  part: Rect;
}

const DECLARATION = /^\s*<\?xml\s[^>]*>/;

/** sharp reads nothing but UTF-8, and minds a blank line before the declaration. */
export function asUtf8(bytes: Buffer): Buffer {
  const declaration = DECLARATION.exec(bytes.toString('latin1', 0, 256))?.[0] ?? '';
  const encoding = /encoding\s*=\s*["']([\w-]+)/.exec(declaration)?.[1];
  return Buffer.from(decodeFile(bytes, encoding).replace(DECLARATION, ''));
}

/** From bytes, an SVG has no address to start from, so the renderer follows none of its links to files or URLs. */
export async function openSvg(bytes: Buffer, view?: View): Promise<Sharp> {
  const image = await openImage(asUtf8(bytes));
  if (!view) return image;
  // When resizing comes first, sharp draws the shapes at that size, and only within the part.
  const part = image.resize({ ...view.size, fit: 'fill' }).extract(view.part);
  const { width, height } = view.part;
  return openImage(await part.raw().toBuffer(), { raw: { width, height, channels: 4 } });
}

export function hasText(svg: Buffer): boolean {
  return /<(?:\w+:)?text[\s>]/.test(
    asUtf8(svg)
      .toString('latin1')
      .replace(/<!--.*?(?:-->|$)/gs, ''),
  );
}
