// The container of AVIF and HEIC.

export interface Box {
  type: string;
  /** Where it starts, in the bytes that were searched. */
  at: number;
  body: Buffer;
  whole: Buffer;
}

/** It stops at the first box that is not whole. */
export function boxesIn(bytes: Buffer): Box[] {
  const boxes: Box[] = [];
  for (let at = 0; at + 8 <= bytes.length; ) {
    // 0 stands for "the rest", and 1 for a length of 64 bits.
    const written = bytes.readUInt32BE(at) || bytes.length - at;
    const isLong = written === 1 && at + 16 <= bytes.length;
    const [length, header] = isLong ? [Number(bytes.readBigUInt64BE(at + 8)), 16] : [written, 8];
    if (length < header || at + length > bytes.length) break;
    const whole = bytes.subarray(at, at + length);
    boxes.push({ type: whole.toString('latin1', 4, 8), at, body: whole.subarray(header), whole });
    at += length;
  }
  return boxes;
}

export const findBox = (boxes: readonly Box[], type: string): Box | undefined => boxes.find((box) => box.type === type);

export function makeBox(type: string, ...parts: Buffer[]): Buffer {
  const box = Buffer.concat([Buffer.from(`....${type}`), ...parts]);
  box.writeUInt32BE(box.length);
  return box;
}

/** The boxes in `meta`, which describe the pictures. They follow its version and flags. */
export const metaBoxesOf = (file: Buffer): Box[] =>
  boxesIn(findBox(boxesIn(file), 'meta')?.body.subarray(4) ?? Buffer.alloc(0));

/** A RangeError means that the box is too short. */
export function primaryItemOf(meta: readonly Box[]): number | undefined {
  const body = findBox(meta, 'pitm')?.body;
  return body?.readUIntBE(4, body[0] === 0 ? 2 : 4);
}
