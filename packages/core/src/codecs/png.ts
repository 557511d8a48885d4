const SIGNATURE_LENGTH = 8;

/** sharp takes an animated PNG for a still. Its chunk of frame counts stands before the pixels. */
export function isAnimatedPng(bytes: Buffer): boolean {
  for (let at = SIGNATURE_LENGTH; at + 12 <= bytes.length; at += 12 + bytes.readUInt32BE(at)) {
    const type = bytes.toString('latin1', at + 4, at + 8);
    if (type === 'acTL') return bytes.readUInt32BE(at + 8) > 1;
    if (type === 'IDAT') break;
  }
  return false;
}
