import { allAround, type Step, settle } from '../canvas.ts';

export const border: Step = (image, { drawing: { frame, borderColor } }) => {
  if (frame.border < 0) return settle(image.extract({ left: -frame.border, top: -frame.border, ...frame.bordered }));
  return borderColor ? settle(image.extend(allAround(frame.border, borderColor))) : image;
};
