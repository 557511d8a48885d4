import { formats } from '../formats.ts';
import { anchorOf } from '../layout/anchor.ts';
import { layOutFrame } from '../layout/frame.ts';
import { place, type Size } from '../layout/geometry.ts';
import { layOutPicture } from '../layout/picture.ts';
import { enforceLimit, type Limits } from '../limits.ts';
import type { Params } from '../params/table.ts';
import type { Drawing, Inputs } from './drawing.ts';
import { choosePaint } from './paint.ts';

/** Every canvas on the way counts, as each is held in memory even when a maximum shrinks the last. */
function enforceCanvasLimits(canvases: readonly Size[], limits: Limits): void {
  for (const { width, height } of canvases) {
    enforceLimit(limits, 'resultSide', Math.max(width, height), "The result's longer side in pixels");
    enforceLimit(limits, 'resultPixels', width * height, 'The number of pixels in the result');
  }
}

/** Works out a drawing from a recipe. It touches no file and no pixel. */
export function compose(recipe: Params, { source, overlay }: Inputs, limits: Limits): Drawing {
  const anchor = anchorOf(recipe);
  const picture = layOutPicture(source, recipe, anchor);
  const frame = layOutFrame(picture.box, recipe);
  enforceCanvasLimits([picture.box, frame.bordered, frame.turned], limits);

  const format = recipe.format ?? source.format;
  const { defaultQuality } = formats[format];
  const hasGaps = picture.padded !== undefined || frame.angle % 90 !== 0;
  return {
    picture,
    colorMode: recipe.colorMode === 'color' ? undefined : recipe.colorMode,
    flip: recipe.flip,
    frame,
    overlay: overlay && place(overlay, frame.result, anchor, recipe.overlayMargin),
    ...choosePaint(recipe, { format, sourceHasAlpha: source.hasAlpha, hasGaps }),
    format,
    quality: defaultQuality && (recipe.compression ?? defaultQuality),
  };
}
