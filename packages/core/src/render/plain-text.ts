import { sameSize } from '../image/geometry.ts';
import { once } from '../memo/once.ts';
import type { Job } from '../plan/drawing.ts';
import type { Encoded } from '../quality/encoding.ts';

const loadWriter = once(() => import('../text/raster/indexed-png.ts'));

/** A PNG of nothing but text in one colour needs none of the steps. Undefined for any other job. */
export async function drawPlainText({ drawing, inputs }: Job): Promise<Encoded | undefined> {
  const { text, picture, frame, backdrop, quality, maxBytes = Infinity } = drawing;
  if (inputs.source || !text || drawing.format !== 'png') return undefined;
  const isUntouched =
    ![drawing.flip, drawing.overlay, drawing.radius, drawing.layers, drawing.paper].some(Boolean) &&
    frame.border === 0 &&
    frame.angle === 0;
  const isSearched = quality !== undefined && quality !== 'lossless';
  if (!isUntouched || isSearched || !sameSize(picture.box, frame.result)) return undefined;
  const { indexedPng, isPlain } = await loadWriter();
  if (!isPlain(text)) return undefined;
  const data = await indexedPng(text, picture.box, backdrop);
  return data.length <= maxBytes ? { data } : undefined;
}
