// How a file names its colours when it has no ICC profile. libvips reads none of these.
import { colorBoxesOf } from '../heif.ts';
import { leadingChunks } from '../png-chunks.ts';
import { type Curve, curves, power, SRGB, VIDEO_CURVES } from './curves.ts';
import { type Matrix, primaries, SRGB_PRIMARIES, toSrgbFrom } from './primaries.ts';

export interface ColorTag {
  curve: Curve;
  /** From its linear light to sRGB's. Undefined where they are the same. */
  matrix?: Matrix | undefined;
  /** Set when it names primaries or a curve that we do not know, and sRGB's stand in. */
  isGuessed?: boolean;
}

/** The codes that say nothing, and so mean sRGB. */
const UNSPECIFIED = [0, 2];

/** By the codes of ITU-T H.273. Undefined for sRGB. */
function fromCodes(primariesCode: number, curveCode: number, video: Curve): ColorTag | undefined {
  const points = UNSPECIFIED.includes(primariesCode) ? SRGB_PRIMARIES : primaries.get(primariesCode);
  const named = VIDEO_CURVES.includes(curveCode) ? video : curves.get(curveCode);
  const curve = UNSPECIFIED.includes(curveCode) ? SRGB : named;
  if (points === SRGB_PRIMARIES && curve === SRGB) return undefined;
  const matrix = points && toSrgbFrom(points);
  return { curve: curve ?? SRGB, matrix, isGuessed: !points || !curve };
}

/** A browser takes a gamma this close to 2.2, with no primaries beside it, for sRGB. */
const GAMMA_TOLERANCE = 0.05;

/** In the order that the PNG standard gives the chunks: cICP, a profile, sRGB, then gAMA and cHRM. */
export function pngColor(png: Buffer): ColorTag | undefined {
  const chunks = leadingChunks(png);
  const [codes, gamma, points] = ['cICP', 'gAMA', 'cHRM'].map((type) => chunks.get(type)?.data);
  if (codes?.length === 4 && codes[2] === 0 && codes[3] === 1) {
    // Even plain sRGB is a tag here, as it outranks a profile.
    return (
      fromCodes(codes.readUInt8(0), codes.readUInt8(1), power(2.4)) ??
      (chunks.has('iCCP') ? { curve: SRGB } : undefined)
    );
  }
  if (chunks.has('iCCP') || chunks.has('sRGB') || gamma?.length !== 4 || gamma.readUInt32BE() === 0) return undefined;
  const exponent = 100_000 / gamma.readUInt32BE();
  if (points?.length !== 32) {
    return Math.abs(2.2 / exponent - 1) < GAMMA_TOLERANCE ? undefined : { curve: power(exponent) };
  }
  // The chunk has white first.
  const coordinates = [2, 3, 4, 5, 6, 7, 0, 1].map((index) => points.readUInt32BE(4 * index) / 100_000);
  return { curve: power(exponent), matrix: toSrgbFrom(coordinates) };
}

/** A profile outranks the codes. */
export function heifColor(file: Buffer): ColorTag | undefined {
  const boxes = colorBoxesOf(file);
  const kindOf = (box: Buffer): string => box.toString('latin1', 0, 4);
  if (boxes.some((box) => ['prof', 'rICC'].includes(kindOf(box)))) return undefined;
  const codes = boxes.find((box) => kindOf(box) === 'nclx' && box.length >= 8);
  return codes && fromCodes(codes.readUInt16BE(4), codes.readUInt16BE(6), SRGB);
}
