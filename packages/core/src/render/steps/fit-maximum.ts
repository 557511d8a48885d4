import { sameSize } from '../../image/geometry.ts';
import { adopt, type Step } from '../canvas.ts';
import { scale } from '../edges.ts';

/** A border or a rotation may have passed MaxWidth or MaxHeight. */
export const fitMaximum: Step = async (image, { drawing: { frame } }) =>
  sameSize(frame.turned, frame.result) ? image : adopt(await scale(image, frame.result));
