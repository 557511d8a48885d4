const [EXTENSION, FRAME, TRAILER] = [0x21, 0x2c, 0x3b];
const FRAME_CONTROL = 0xf9;

const paletteLength = (flags = 0): number => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);
const firstBlockOf = (bytes: Buffer): number => 13 + paletteLength(bytes[10]);
const isBlock = (bytes: Buffer, at: number): boolean => bytes[at] === EXTENSION || bytes[at] === FRAME;

function endOfBlock(bytes: Buffer, start: number): number {
  let at = start + (bytes[start] === EXTENSION ? 2 : 11 + paletteLength(bytes[start + 9]));
  for (let length = bytes[at]; length; length = bytes[at]) at += length + 1;
  return at + 1;
}

/** A file is cut off if it ends inside a block. The decoder would draw the frames that are there, and say nothing. */
export function surveyGif(bytes: Buffer): { frames: number; isCutOff: boolean; mayLackFrames: boolean } {
  let frames = 0;
  let at = firstBlockOf(bytes);
  for (; isBlock(bytes, at); at = endOfBlock(bytes, at)) if (bytes[at] === FRAME) frames++;
  const isAnimation = frames > 1 || bytes.subarray(0, 1024).includes('NETSCAPE2.0');
  return { frames, isCutOff: at > bytes.length, mayLackFrames: isAnimation && bytes[at] !== TRAILER };
}

/** Only the frames, their timing and the count of loops. */
export function bareGif(gif: Buffer): Buffer {
  let at = firstBlockOf(gif);
  const kept = [gif.subarray(0, at)];
  while (isBlock(gif, at)) {
    const block = gif.subarray(at, endOfBlock(gif, at));
    const isLoop = /^(?:NETSCAPE2\.0|ANIMEXTS1\.0)$/.test(block.toString('latin1', 3, 14));
    if (block[0] === FRAME || block[1] === FRAME_CONTROL || isLoop) kept.push(block);
    at = endOfBlock(gif, at);
  }
  return Buffer.concat([...kept, gif.subarray(at, at + 1).filter((byte) => byte === TRAILER)]);
}
