import type { Sharp } from 'sharp';
import { encodeBmp } from '../../codecs/bmp.ts';
import type { Format } from '../../formats.ts';
import { type Encoder, trialOf } from '../dial.ts';
import { open, type Picture } from '../picture.ts';
import { avifEncoder } from './avif.ts';
import { gifEncoder } from './gif.ts';
import { jpegEncoder } from './jpeg.ts';
import { pngEncoder } from './png.ts';
import { webpEncoder } from './webp.ts';

/** For a format with nothing to choose. */
const onlyWay =
  (encode: (image: Sharp) => Promise<Buffer>) =>
  (picture: Picture): Encoder => ({
    plain: async () => trialOf(picture, await encode(await open(picture)), 'lossless'),
    dials: [],
    margin: 0,
  });

/** None writes metadata. */
export const encoders: Record<Format, (picture: Picture) => Encoder> = {
  jpeg: jpegEncoder,
  png: pngEncoder,
  gif: gifEncoder,
  webp: webpEncoder,
  avif: avifEncoder,
  // sharp's default for TIFF is lossy.
  tiff: onlyWay((image) => image.tiff({ compression: 'lzw' }).toBuffer()),
  bmp: onlyWay(encodeBmp),
};
