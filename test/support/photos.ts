import sharp from 'sharp';
import { quadrants } from './pictures.ts';

/** `quadrants` under a grain, so that it is as heavy as a photo, and a smaller file is worth making. */
export async function grainy(width: number, height: number) {
  const { data, info } = await quadrants(width, height).raw().toBuffer({ resolveWithObject: true });
  for (let at = 0; at < data.length; at++) data[at] = Math.abs(data[at] - (((at * 2654435761) >>> 13) % 4));
  return sharp(data, { raw: info });
}

export const heavyJpeg = async (width: number, height: number) =>
  (await grainy(width, height)).jpeg({ quality: 100, chromaSubsampling: '4:4:4' }).toBuffer();

/** The attributes of each element of a kind, with entities undone. */
export const elementsIn = (html: string, name = 'img') =>
  [...html.matchAll(new RegExp(`<${name}\\s([^>]*)>`, 'g'))].map(([, attributes]) =>
    Object.fromEntries(
      [...attributes.matchAll(/([\w:-]+)(?:="([^"]*)")?/g)].map(([, key, value = '']) => [
        key.toLowerCase(),
        value.replace(/&amp;|&#38;|&#x26;/g, '&'),
      ]),
    ),
  );

export const candidatesIn = (srcset = '') =>
  srcset
    .split(', ')
    .filter(Boolean)
    .map((each) => each.split(' '));
