import { type Step, settle } from '../canvas.ts';

const MIDDLE_GREY = 128;

export const contrast: Step = (image, { drawing: { filters } }) =>
  filters.contrast === undefined ? image : settle(image.linear(filters.contrast, MIDDLE_GREY * (1 - filters.contrast)));
