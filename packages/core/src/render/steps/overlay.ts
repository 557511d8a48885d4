import { cutTo, sameSize, sizeOf } from '../../image/geometry.ts';
import type { Pixels } from '../../image/sharp.ts';
import { type Step, settle, toPixels } from '../canvas.ts';
import { decode } from '../decode.ts';
import { scale } from '../edges.ts';
import { forAllFrames } from '../for-all-frames.ts';

const markOf = forAllFrames<Pixels>();

export const overlay: Step = async (image, job) => {
  const [{ overlay: placed, frame }, file] = [job.drawing, job.inputs.overlay];
  // sharp refuses an overlay that overhangs.
  const visible = placed && cutTo(placed, frame.result);
  if (!visible || !placed || !file) return image;
  const { data, ...raw } = await markOf(job, async () => {
    const mark = await decode(file);
    const part = { ...visible, left: visible.left - placed.left, top: visible.top - placed.top };
    if (sameSize(placed, file)) return toPixels(mark.extract(part));
    // In a responsive image it is scaled with the rest.
    if (file.format === 'svg') return toPixels(mark.resize({ ...sizeOf(placed), fit: 'fill' }).extract(part));
    return scale(mark, sizeOf(placed), part);
  });
  return settle(image.composite([{ input: data, raw, left: visible.left, top: visible.top }]));
};
