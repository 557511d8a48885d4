import type { Sharp } from 'sharp';
import type { Size } from '../image/geometry.ts';
import { openImage } from '../image/sharp.ts';
import { type Bitmap, readBitmap, UnsupportedBitmap, withPlainHeader } from './bmp-header.ts';
import { damaged, unsupported } from './damage.ts';

const ALPHA = 3;
/** 96 dpi, which is what Windows writes. */
const PIXELS_PER_METRE = 3780;

const bitsOf = (mask: number): string => mask.toString(2).replace(/0+$/, '');
const hasAlpha = ({ masks }: Bitmap): boolean => Boolean(masks[ALPHA]);

/** bmp-ts miscounts a channel of more than 8 bits, so it is shown the top 8 alone. */
function narrowed(mask: number): number {
  if (bitsOf(mask).includes('0') || mask === 2 ** 31) throw new UnsupportedBitmap(`the bit mask ${mask.toString(16)}`);
  return Number.parseInt(mask.toString(2).slice(0, 8).padEnd(mask.toString(2).length, '0'), 2);
}

/** Whatever the bytes are, the only error is an ImageGenError. */
function reading<Result>(bytes: Buffer, label: string, use: (bitmap: Bitmap) => Result): Result {
  try {
    const bitmap = readBitmap(bytes);
    return use({ ...bitmap, masks: bitmap.masks.map(narrowed) });
  } catch (cause) {
    if (!(cause instanceof UnsupportedBitmap)) throw damaged(label, bytes, cause, cause instanceof RangeError);
    throw unsupported(label, `a BMP with ${cause.message}`, 'Save it as a PNG, or as a 24-bit BMP.');
  }
}

export function measureBmp(bytes: Buffer, label: string): Size & { hasAlpha: boolean } {
  return reading(bytes, label, (bitmap) => ({
    width: bitmap.width,
    height: bitmap.height,
    hasAlpha: hasAlpha(bitmap),
  }));
}

/** bmp-ts pads a short channel with zeros, which turns white grey. */
function stretchChannel(rgba: Buffer, channel: number, bits: number): void {
  if (bits === 0 || bits === 8) return;
  const factor = 255 / (256 - 2 ** (8 - bits));
  for (let at = channel; at < rgba.length; at += 4) rgba[at] = Math.round((rgba[at] ?? 0) * factor);
}

function isInvisible(rgba: Buffer): boolean {
  for (let at = ALPHA; at < rgba.length; at += 4) if (rgba[at] !== 0) return false;
  return true;
}

/** The caller has checked the size that `measureBmp` gave. */
export async function openBmp(bytes: Buffer, label: string): Promise<Sharp> {
  const { decode } = await import('bmp-ts');
  return reading(bytes, label, (bitmap) => {
    const { data, width, height } = decode(withPlainHeader(bitmap), { toRGBA: true, maxResolutionInMP: Infinity });
    for (const [channel, mask] of bitmap.masks.entries()) stretchChannel(data, channel, bitsOf(mask).length);
    // Many programs declare an alpha channel and leave it empty.
    if (hasAlpha(bitmap) && !isInvisible(data)) return openImage(data, { raw: { width, height, channels: 4 } });
    return openImage(withoutAlpha(data), { raw: { width, height, channels: 3 } });
  });
}

/** In place. sharp's own `removeAlpha` comes after resizing, by when the empty channel has wiped out the colours. */
function withoutAlpha(rgba: Buffer): Buffer {
  let end = 0;
  for (let at = 0; at < rgba.length; at++) if (at % 4 !== ALPHA) rgba[end++] = rgba[at] ?? 0;
  return rgba.subarray(0, end);
}

/** 24 bits a pixel, which every program reads. */
export async function encodeBmp(image: Sharp): Promise<Buffer> {
  const { encode } = await import('bmp-ts');
  const { data, info } = await image.ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  const abgr = data.swap32();
  return encode({ data: abgr, width: info.width, height: info.height, hr: PIXELS_PER_METRE, vr: PIXELS_PER_METRE })
    .data;
}
