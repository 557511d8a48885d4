import { ImageGenError, messageOf } from '../errors.ts';
import { hasEndMarker } from './jpeg.ts';
import { sniffType } from './sniff.ts';
import { asUtf8 } from './svg.ts';

function hasWholeBoxes(bytes: Buffer): boolean {
  let at = 0;
  while (at + 8 <= bytes.length) {
    const length = bytes.readUInt32BE(at);
    // 0 and 1 stand for "the rest" and "over 4 GB".
    if (length < 8) return true;
    at += length;
  }
  return at === bytes.length;
}

/** Whether a file ends as its format says. Decoders give the same vague reason for any kind of damage. */
const endsWell: Record<string, (bytes: Buffer) => boolean> = {
  jpeg: hasEndMarker,
  png: (bytes) => bytes.includes('IEND'),
  webp: (bytes) => bytes.readUInt32LE(4) + 8 <= bytes.length,
  svg: (bytes) => /<\/svg|<svg\b[^<>]*\/>\s*$/.test(asUtf8(bytes).toString('latin1')),
  avif: hasWholeBoxes,
  tiff: (bytes) =>
    bytes.length > 8 && (bytes[0] === 0x49 ? bytes.readUInt32LE(4) : bytes.readUInt32BE(4)) < bytes.length,
};

/** The error for bytes that could not be decoded. */
export function damaged(label: string, bytes: Buffer, cause: unknown, endsEarly = false): ImageGenError {
  const [reason] = messageOf(cause).trim().split('\n');
  const isCutOff = endsEarly || endsWell[sniffType(bytes)]?.(bytes) === false;
  const problem = isCutOff ? `is cut off after ${bytes.length} bytes` : `is damaged (${reason})`;
  return new ImageGenError('damaged-image', `${label} ${problem}.`, { hint: 'Copy or export the file again.', cause });
}
