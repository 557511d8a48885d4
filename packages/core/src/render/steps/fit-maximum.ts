import { sameSize } from '../../geometry.ts';
import { type Step, settle } from '../canvas.ts';

/** A border or a rotation may have passed MaxWidth or MaxHeight. */
export const fitMaximum: Step = (image, { drawing: { frame } }) =>
  sameSize(frame.turned, frame.result) ? image : settle(image.resize({ ...frame.result, fit: 'fill' }));
