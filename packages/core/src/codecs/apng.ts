// sharp takes an animated PNG for a still. Each frame is therefore made a PNG of its own, and laid on a canvas here.
import type { Sharp } from 'sharp';
import type { Rect, Size } from '../image/geometry.ts';
import { openImage } from '../image/sharp.ts';
import { openTagged } from './color/convert.ts';
import { pngColor } from './color/tags.ts';
import { damaged } from './damage.ts';
import { chunksOf, leadingChunks, makeChunk, makePng } from './png-chunks.ts';

const [CLEAR_AFTER, RESTORE_AFTER] = [1, 2];

/** What every frame needs to be decoded. */
const SHARED_CHUNKS = ['cICP', 'iCCP', 'sRGB', 'gAMA', 'cHRM', 'PLTE', 'tRNS'];

interface Frame extends Rect {
  delayMs: number;
  disposal: number;
  isBlended: boolean;
  data: Buffer[];
}

export interface Apng extends Size {
  frames: Frame[];
  /** Zero is for ever. */
  plays: number;
  /** Whether the canvas is ever bare, even if no frame has an alpha channel. */
  hasGaps: boolean;
}

function frameOf(control: Buffer, canvas: Size): Frame {
  const [width = 0, height = 0, left = 0, top = 0] = [4, 8, 12, 16].map((at) => control.readUInt32BE(at));
  if (width * height === 0 || left + width > canvas.width || top + height > canvas.height) {
    throw new Error('a frame lies outside the picture');
  }
  const delayMs = Math.round((1000 * control.readUInt16BE(20)) / (control.readUInt16BE(22) || 100));
  const [disposal, isBlended] = [control.readUInt8(24), control.readUInt8(25) === 1];
  return { left, top, width, height, delayMs, disposal, isBlended, data: [] };
}

function read(png: Buffer): Apng | undefined {
  const leading = leadingChunks(png);
  const [header, control] = [leading.get('IHDR')?.data, leading.get('acTL')?.data];
  if (!header || control?.length !== 8 || control.readUInt32BE() === 0) return undefined;
  const canvas = { width: header.readUInt32BE(), height: header.readUInt32BE(4) };
  const frames: Frame[] = [];
  for (const { type, data, whole } of chunksOf(png)) {
    if (whole.length < whole.readUInt32BE() + 12) throw new RangeError('a frame is cut off');
    if (type === 'fcTL') frames.push(frameOf(data, canvas));
    // Pixels before the first frame are a picture for programs that know no animation. A browser never shows it.
    if (type === 'IDAT' || type === 'fdAT') frames.at(-1)?.data.push(type === 'IDAT' ? data : data.subarray(4));
  }
  const [first] = frames;
  // A program that rewrote the file as a still may have left the count behind.
  if (!first) return undefined;
  if (frames.some(({ data }) => data.length === 0)) throw new Error('a frame has no pixels');
  if (frames.length < control.readUInt32BE() && !png.includes('IEND')) throw new RangeError('frames are missing');
  const isBare = first.width < canvas.width || first.height < canvas.height || first.disposal === RESTORE_AFTER;
  const hasGaps = isBare || frames.slice(0, -1).some(({ disposal }) => disposal === CLEAR_AFTER);
  return { ...canvas, frames, plays: control.readUInt32BE(4), hasGaps };
}

/** Undefined for a still. It decodes nothing. */
export function readApng(png: Buffer, label: string): Apng | undefined {
  try {
    return read(png);
  } catch (cause) {
    throw damaged(label, png, cause);
  }
}

async function decodeFrame({ width, height, data }: Frame, png: Buffer): Promise<Buffer> {
  const leading = leadingChunks(png);
  const header = Buffer.from(leading.get('IHDR')?.data ?? []);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  const shared = SHARED_CHUNKS.flatMap((type) => leading.get(type)?.whole ?? []);
  const still = makePng([makeChunk('IHDR', header), ...shared, makeChunk('IDAT', Buffer.concat(data))]);
  return (await openTagged(still, pngColor(still))).ensureAlpha().raw().toBuffer();
}

function blend(below: Buffer, above: Buffer): void {
  for (let at = 0; at < above.length; at += 4) {
    const upper = above[at + 3] ?? 0;
    if (upper === 0) continue;
    const lower = ((below[at + 3] ?? 0) * (255 - upper)) / 255;
    for (let each = at; each < at + 3; each++) {
      below[each] = Math.round(((above[each] ?? 0) * upper + (below[each] ?? 0) * lower) / (upper + lower));
    }
    below[at + 3] = Math.round(upper + lower);
  }
}

/** The whole picture as it looks during each frame. The caller has checked its size. */
export async function* playApng({ width, height, frames }: Apng, png: Buffer, label: string): AsyncGenerator<Sharp> {
  let canvas = Buffer.alloc(width * height * 4);
  for (const frame of frames) {
    const pixels = await decodeFrame(frame, png).catch((cause: unknown) => {
      throw damaged(label, png, cause);
    });
    const rowOf = (image: Buffer, y: number): Buffer => {
      const start = ((frame.top + y) * width + frame.left) * 4;
      return image.subarray(start, start + frame.width * 4);
    };
    const shown = Buffer.from(canvas);
    for (let y = 0; y < frame.height; y++) {
      const row = pixels.subarray(y * frame.width * 4, (y + 1) * frame.width * 4);
      if (frame.isBlended) blend(rowOf(shown, y), row);
      else row.copy(rowOf(shown, y));
    }
    if (frame.disposal !== RESTORE_AFTER) canvas = Buffer.from(shown);
    if (frame.disposal === CLEAR_AFTER) for (let y = 0; y < frame.height; y++) rowOf(canvas, y).fill(0);
    yield openImage(shown, { raw: { width, height, channels: 4 } });
  }
}
