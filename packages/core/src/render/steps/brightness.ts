import { type Step, settle } from '../canvas.ts';

export const brightness: Step = (image, { drawing: { filters } }) =>
  filters.brightness === undefined ? image : settle(image.linear(filters.brightness, 0));
