const [EXTENSION, FRAME, TRAILER] = [0x21, 0x2c, 0x3b];

const paletteLength = (flags = 0): number => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);

/** A file is cut off if it ends inside a block. The decoder would draw the frames that are there, and say nothing. */
export function surveyGif(bytes: Buffer): { frames: number; isCutOff: boolean; mayLackFrames: boolean } {
  let frames = 0;
  let at = 13 + paletteLength(bytes[10]);
  while (bytes[at] === EXTENSION || bytes[at] === FRAME) {
    if (bytes[at] === FRAME) frames++;
    at += bytes[at] === EXTENSION ? 2 : 11 + paletteLength(bytes[at + 9]);
    for (let length = bytes[at]; length; length = bytes[at]) at += length + 1;
    at++;
  }
  const isAnimation = frames > 1 || bytes.subarray(0, 1024).includes('NETSCAPE2.0');
  return { frames, isCutOff: at > bytes.length, mayLackFrames: isAnimation && bytes[at] !== TRAILER };
}
