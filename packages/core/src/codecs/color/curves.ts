export interface Curve {
  /** From a sample between 0 and 1 to light, where 1 is the white of a page. */
  toLight(sample: number): number;
  /** Set for HDR, whose light goes past 1. */
  hdr?: 'pq' | 'hlg';
}

/** In candelas a square metre: the white of a page, and the peak that HDR is commonly mastered for. */
const [WHITE_NITS, PEAK_NITS] = [203, 1000];
export const HDR_PEAK = PEAK_NITS / WHITE_NITS;

export const power = (exponent: number): Curve => ({ toLight: (sample) => sample ** exponent });

export const SRGB: Curve = {
  toLight: (sample) => (sample <= 0.04045 ? sample / 12.92 : ((sample + 0.055) / 1.055) ** 2.4),
};

export const toSrgbSample = (light: number): number =>
  light <= 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055;

const PQ: Curve = {
  hdr: 'pq',
  toLight(sample) {
    const root = sample ** (1 / 78.84375);
    const share = (Math.max(root - 0.8359375, 0) / (18.8515625 - 18.6875 * root)) ** (1 / 0.1593017578125);
    return (share * 10_000) / WHITE_NITS;
  },
};

/** It gives the light of the scene, up to 1. What a screen makes of that depends on all three channels. */
const HLG: Curve = {
  hdr: 'hlg',
  toLight: (sample) =>
    sample <= 0.5 ? sample ** 2 / 3 : (Math.exp((sample - 0.55991073) / 0.17883277) + 0.28466892) / 12,
};

/** The curves of video, which Chromium shows as sRGB's in an AVIF, and as a gamma of 2.4 in a PNG. */
export const VIDEO_CURVES = [1, 6, 14, 15];

/** By the codes of ITU-T H.273. */
export const curves = new Map<number, Curve>([
  [13, SRGB],
  [4, power(2.2)],
  [5, power(2.8)],
  [7, { toLight: (sample) => (sample < 0.0913 ? sample / 4 : ((sample + 0.1115) / 1.1115) ** (1 / 0.45)) }],
  [8, power(1)],
  [16, PQ],
  [17, { toLight: (sample) => (52.37 / 48) * sample ** 2.6 }],
  [18, HLG],
]);
