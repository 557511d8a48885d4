// sharp scales and sharpens colour times alpha in 8 bits. Beside transparency the two overshoot, and only alpha is cut
// off at 255, which leaves a ring round a shape.
import type { Sharp } from 'sharp';
import { freeBuffer } from '../image/free-buffer.ts';
import type { Rect, Size } from '../image/geometry.ts';
import { openImage, type Pixels } from '../image/sharp.ts';
import { fromPixels, toPixels } from './canvas.ts';

/** Each takes 16 bytes. */
const MAX_FLOAT_PIXELS = 8_000_000;

/** Scaling from this many times the size is as sharp as scaling from any larger one. */
const ENOUGH_DETAIL = 4;

function hasEdges({ data, channels }: Pixels): boolean {
  if (channels === 4) for (let at = 7; at < data.length; at += 4) if (data[at] !== data[3]) return true;
  return false;
}

/** The image at a size, or the `window` of that. A picture with no transparent edge is scaled once, as sharp does it. */
export async function scale(image: Sharp, size: Size, window?: Rect): Promise<Pixels> {
  const finish = (scaled: Sharp): Promise<Pixels> => toPixels(window ? scaled.extract(window) : scaled);
  // A window cannot be taken back from an image.
  const plain = await finish((window ? image.clone() : image).resize({ ...size, fit: 'fill' }));
  if (!hasEdges(plain)) return plain;
  freeBuffer(plain.data);

  // This kernel never overshoots, but is softer. So it goes only as far as floating point cannot.
  const gentle = { fit: 'fill', kernel: 'linear' } as const;
  const factor = Math.min(ENOUGH_DETAIL, Math.sqrt(MAX_FLOAT_PIXELS / (size.width * size.height)));
  if (factor < 1) return finish(image.resize({ ...size, ...gentle }));
  const [width, height] = [Math.ceil(size.width * factor), Math.ceil(size.height * factor)];
  const reduced = await toPixels(image.resize({ width, height, ...gentle, withoutEnlargement: true }));
  // sharp takes floating-point samples to run up to 65,535.
  const deep = await (await fromPixels(reduced)).toColourspace('rgb16').raw({ depth: 'float' }).toBuffer();
  const floats = new Float32Array(deep.buffer, deep.byteOffset, deep.length / 4);
  const exact = await openImage(floats, { raw: { width: reduced.width, height: reduced.height, channels: 4 } });
  return finish(exact.resize({ ...size, fit: 'fill' })).finally(() => [reduced.data, deep].forEach(freeBuffer));
}

/** The colours alone, with those of a shape carried on into the clear pixels round it. */
async function spreadColors(pixels: Pixels, sigma: number): Promise<Pixels> {
  const soft = { sigma: Math.max(sigma, 0.5), precision: 'float', minAmplitude: 0.01 } as const;
  const { data: around } = await toPixels((await fromPixels(pixels)).pipelineColourspace('rgb16').blur(soft));
  const { data } = pixels;
  const colors = Buffer.allocUnsafe((data.length / 4) * 3);
  for (let at = 0, to = 0; at < data.length; at += 4) {
    // A pixel that is as opaque as its neighbours keeps its own colour.
    const own = Math.min(1, (data[at + 3] ?? 0) / (around[at + 3] || 1));
    for (let each = at; each < at + 3; each++)
      colors[to++] = own * (data[each] ?? 0) + (1 - own) * (around[each] ?? 0) + 0.5;
  }
  return { ...pixels, data: colors, channels: 3 };
}

/** Sharpens the colours, and leaves the alpha channel as it is. */
export async function sharpenColors(pixels: Pixels, sigma: number): Promise<Pixels> {
  const sharpened = async (each: Pixels): Promise<Pixels> => toPixels((await fromPixels(each)).sharpen({ sigma }));
  if (!hasEdges(pixels)) return sharpened(pixels);
  const { data: colors } = await sharpened(await spreadColors(pixels, sigma));
  const data = Buffer.from(pixels.data);
  for (let at = 0, from = 0; at < data.length; at += 4) {
    for (let each = at; each < at + 3; each++) data[each] = colors[from++] ?? 0;
  }
  return { ...pixels, data };
}
