import type { Sharp } from 'sharp';
import type { Format } from '../image/formats.ts';
import { openImage } from '../image/sharp.ts';
import { playApng, readApng } from './apng.ts';
import { openBmp } from './bmp.ts';
import { openTagged } from './color/convert.ts';
import { heifColor, pngColor } from './color/tags.ts';
import { openHeic } from './heic.ts';
import { asStillAvif } from './heif.ts';
import { withEndMarker } from './jpeg.ts';
import { openTiff } from './tiff.ts';

interface Opening {
  label: string;
  /** Set for a JPEG whose decoder has warned of something harmless. */
  ignoresWarnings?: boolean | undefined;
}

async function openPng(bytes: Buffer, label: string): Promise<Sharp> {
  const animation = readApng(bytes, label);
  if (animation) for await (const first of playApng(animation, bytes, label)) return first;
  return openTagged(bytes, pngColor(bytes));
}

/** A file of pixels, or its first frame, upright and in sRGB. What sharp reads rightly itself is not decoded yet. */
export async function openRaster(
  bytes: Buffer,
  format: Format | 'heic',
  { label, ignoresWarnings }: Opening,
): Promise<Sharp> {
  switch (format) {
    case 'jpeg':
      return openImage(await withEndMarker(bytes), { autoOrient: true, failOn: ignoresWarnings ? 'error' : 'warning' });
    case 'png':
      return openPng(bytes, label);
    case 'avif':
      return openTagged(asStillAvif(bytes), heifColor(bytes));
    case 'heic':
      return openHeic(bytes, label);
    case 'tiff':
      return openTiff(bytes);
    case 'bmp':
      return openBmp(bytes, label);
    default:
      return openImage(bytes, { autoOrient: true });
  }
}

/** Decodes every pixel, and keeps none. */
export const readThrough = (image: Sharp): Promise<Buffer> => image.resize(1, 1, { fit: 'fill' }).raw().toBuffer();
