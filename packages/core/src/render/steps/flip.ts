import { type Step, settle } from '../canvas.ts';

export const flip: Step = (image, { drawing }) =>
  drawing.flip ? settle(image.flop(drawing.flip !== 'y').flip(drawing.flip !== 'x')) : image;
