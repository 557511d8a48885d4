import { adopt, type Step, settle, toPixels } from '../canvas.ts';
import { sharpenColors } from '../edges.ts';

/** The most that sharp takes, which a candidate at a high density may pass. */
const MAX_RADIUS = 10;

export const sharpen: Step = async (image, { drawing: { filters, keyColor }, inputs }) => {
  if (!filters.sharpen) return image;
  const sigma = Math.max(0.01, Math.min(filters.sharpen, MAX_RADIUS));
  if (!inputs.source?.hasAlpha && !keyColor) return settle(image.sharpen({ sigma }));
  return adopt(await sharpenColors(await toPixels(image), sigma));
};
