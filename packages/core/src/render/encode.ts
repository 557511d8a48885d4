import type { Sharp } from 'sharp';
import { encodeBmp } from '../codecs/bmp.ts';
import type { Format } from '../formats.ts';
import type { Drawing } from '../plan/drawing.ts';
import type { Timing } from './animation.ts';

const encoders: Record<Exclude<Format, 'bmp'>, (image: Sharp, quality: number, timing?: Timing) => Sharp> = {
  jpeg: (image, quality) => image.jpeg({ quality, chromaSubsampling: '4:2:0' }),
  png: (image) => image.png({ adaptiveFiltering: true }),
  gif: (image, _quality, timing) => image.gif({ ...timing, keepDuplicateFrames: true }),
  // sharp's default for TIFF is lossy.
  tiff: (image) => image.tiff({ compression: 'lzw' }),
  webp: (image, quality, timing) => image.webp({ quality, ...timing }),
  avif: (image, quality) => image.avif({ quality }),
};

/** No metadata is written. */
export function encode(image: Sharp, { format, quality = 100 }: Drawing, timing?: Timing): Promise<Buffer> {
  if (format === 'bmp') return encodeBmp(image);
  // Compression=0 is valid, but the encoders start at 1.
  return encoders[format](image, Math.max(1, quality), timing).toBuffer();
}
