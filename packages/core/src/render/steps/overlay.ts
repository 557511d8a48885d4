import { cutTo, sameSize, sizeOf } from '../../layout/geometry.ts';
import { type Step, settle, toPixels } from '../canvas.ts';
import { decode } from '../decode.ts';

export const overlay: Step = async (image, { drawing, inputs }) => {
  // sharp refuses an overlay that overhangs.
  const visible = drawing.overlay && cutTo(drawing.overlay, drawing.frame.result);
  if (!visible || !drawing.overlay || !inputs.overlay) return image;
  const part = { ...visible, left: visible.left - drawing.overlay.left, top: visible.top - drawing.overlay.top };
  const mark = await decode(inputs.overlay);
  // In a responsive image it is scaled with the rest.
  if (!sameSize(drawing.overlay, inputs.overlay)) mark.resize({ ...sizeOf(drawing.overlay), fit: 'fill' });
  const { data, ...raw } = await toPixels(mark.extract(part));
  return settle(image.composite([{ input: data, raw, left: visible.left, top: visible.top }]));
};
