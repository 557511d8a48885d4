import { CENTER, place } from '../../layout/geometry.ts';
import { allAround, fromPixels, type Step, settle, sharpColor, toPixels } from '../canvas.ts';

/** Makes sharp's canvas larger than the planned one, however it rounds, and gives the edges something to blend with. */
const MARGIN = 2;

export const rotate: Step = async (image, { drawing: { frame, fill } }) => {
  if (frame.angle === 0) return image;
  if (frame.angle % 90 === 0 || !fill) return settle(image.rotate(frame.angle));
  const framed = await settle(image.extend(allAround(MARGIN, fill)));
  const turned = await toPixels(framed.rotate(frame.angle, { background: sharpColor(fill) }));
  return settle((await fromPixels(turned)).extract(place(frame.turned, turned, CENTER)));
};
