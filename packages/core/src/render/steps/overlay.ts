import { cutTo } from '../../layout/geometry.ts';
import { type Step, settle, toPixels } from '../canvas.ts';
import { decode } from '../decode.ts';

export const overlay: Step = async (image, { drawing, inputs }) => {
  // sharp refuses an overlay that overhangs.
  const visible = drawing.overlay && cutTo(drawing.overlay, drawing.frame.result);
  if (!visible || !drawing.overlay || !inputs.overlay) return image;
  const part = { ...visible, left: visible.left - drawing.overlay.left, top: visible.top - drawing.overlay.top };
  const { data, ...raw } = await toPixels((await decode(inputs.overlay)).extract(part));
  return settle(image.composite([{ input: data, raw, left: visible.left, top: visible.top }]));
};
