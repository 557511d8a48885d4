// Pictures whose colour is named without an ICC profile, or beside one.
import { deflateSync } from 'node:zlib';
import { avifWith, nclx, P3_PROFILE, profile } from './heif.ts';
import { paint } from './pictures.ts';
import { chromaticities, chunk, cicp, gamma, pngWith } from './pngs.ts';

const STRIPES = [
  [200, 50, 50],
  [64, 64, 64],
  [20, 20, 20],
  [40, 160, 90],
];

/** Four stripes, of which the first is brick and the second a grey of 64. */
export const stripes = (alpha = 255) => paint(64, 48, (x) => [...STRIPES[x >> 4], alpha]);

const P3 = chromaticities(0.3127, 0.329, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06);
const SRGB = chromaticities(0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06);
const PRO_PHOTO = chromaticities(0.3457, 0.3585, 0.7347, 0.2653, 0.1596, 0.8404, 0.0366, 0.0001);
const ICCP = chunk('iCCP', 'p3\0\0', deflateSync(P3_PROFILE));

const pending = {
  'linear.png': pngWith(stripes(), gamma(1)),
  'linear-grey.png': pngWith(stripes().toColourspace('b-w'), gamma(1)),
  'linear-16.png': pngWith(stripes().toColourspace('rgb16'), gamma(1)),
  'linear-grey-alpha-16.png': pngWith(stripes(128).toColourspace('grey16'), gamma(1)),
  'linear-alpha.png': pngWith(stripes(128), gamma(1)),
  'linear-palette.png': pngWith(stripes().png({ palette: true }), gamma(1)),
  'old-mac.png': pngWith(stripes(), gamma(1 / 1.8)),
  'usual-gamma.png': pngWith(stripes(), gamma(1 / 2.2)),
  'usual-gamma-and-primaries.png': pngWith(stripes(), gamma(1 / 2.2), SRGB),
  'p3-by-primaries.png': pngWith(stripes(), gamma(1 / 2.2), P3),
  'another-white.png': pngWith(stripes(), gamma(1 / 1.8), PRO_PHOTO),
  'primaries-alone.png': pngWith(stripes(), P3),
  'srgb-over-gamma.png': pngWith(stripes(), chunk('sRGB', [0]), gamma(1)),
  'profile-over-gamma.png': pngWith(stripes(), ICCP, gamma(1)),
  'profile-16.png': pngWith(stripes().toColourspace('rgb16'), ICCP),
  'codes-over-profile.png': pngWith(stripes(), cicp(1, 13), ICCP),
  'p3.png': pngWith(stripes(), cicp(12, 13)),
  'bt709.png': pngWith(stripes(), cicp(1, 1)),
  'bt2020.png': pngWith(stripes(), cicp(9, 14)),
  'cinema.png': pngWith(stripes(), cicp(11, 17)),
  'pq.png': pngWith(stripes().toColourspace('rgb16'), cicp(9, 16)),
  'hlg.png': pngWith(stripes().toColourspace('rgb16'), cicp(9, 18)),
  'p3.avif': avifWith(stripes(), [nclx(12, 13)]),
  'p3-10.avif': avifWith(stripes(), [nclx(12, 13)], { bitdepth: 10 }),
  'bt709.avif': avifWith(stripes(), [nclx(1, 1)]),
  'bt2020.avif': avifWith(stripes(), [nclx(9, 1)]),
  'linear.avif': avifWith(stripes(), [nclx(1, 8)]),
  'unspecified.avif': avifWith(stripes(), [nclx(2, 2)]),
  'profile-over-codes.avif': avifWith(stripes(), [profile(P3_PROFILE), nclx(9, 8)]),
  'pq.avif': avifWith(stripes(), [nclx(9, 16)], { bitdepth: 10 }),
  'hlg.avif': avifWith(stripes(), [nclx(9, 18)], { bitdepth: 10 }),
};

export const taggedPictures = Object.fromEntries(
  await Promise.all(Object.entries(pending).map(async ([name, file]) => [name, await file])),
);
