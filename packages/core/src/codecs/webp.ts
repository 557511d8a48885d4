const FRAME = Buffer.from('ANMF').readUInt32LE();

/** Zero for a still. */
export function countWebpFrames(bytes: Buffer): number {
  let frames = 0;
  for (let at = 12; at + 8 <= bytes.length; at += 8 + 2 * Math.ceil(bytes.readUInt32LE(at + 4) / 2)) {
    if (bytes.readUInt32LE(at) === FRAME) frames++;
  }
  return frames;
}
