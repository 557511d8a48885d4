import { type Format, formats } from '../formats.ts';
import { anchorOf } from '../layout/anchor.ts';
import { layOutFrame } from '../layout/frame.ts';
import { type Anchor, place, type Size } from '../layout/geometry.ts';
import { layOutPicture } from '../layout/picture.ts';
import { enforceLimit, type Limits } from '../limits.ts';
import type { Params } from '../params/table.ts';
import type { Drawing } from './drawing.ts';
import { choosePaint } from './paint.ts';
import type { Subject } from './subject.ts';

/** Every canvas on the way counts, as each is held in memory even when a maximum shrinks the last. */
function enforceCanvasLimits(canvases: readonly Size[], limits: Limits): void {
  for (const { width, height } of canvases) {
    enforceLimit(limits, 'resultSide', Math.max(width, height), "The result's longer side in pixels");
    enforceLimit(limits, 'resultPixels', width * height, 'The number of pixels in the result');
  }
}

function layOutContent(recipe: Params, subject: Subject, anchor: Anchor): Pick<Drawing, 'picture' | 'text'> {
  if (!subject.source) {
    const { box, lettering } = subject.text.layOut();
    return { picture: { scaled: box, box }, text: lettering };
  }
  const picture = layOutPicture(subject.source, recipe, anchor);
  return { picture, text: subject.text?.layOut(picture.box).lettering };
}

function defaultFormat(source: { format: Format | 'svg' } | undefined): Format {
  if (!source) return 'gif';
  return source.format === 'svg' ? 'png' : source.format;
}

/** Works out a drawing from a recipe. It touches no file and no pixel. */
export function compose(recipe: Params, subject: Subject, limits: Limits): Drawing {
  const { source, overlay } = subject;
  const anchor = anchorOf(recipe, subject.text?.isRightToLeft);
  const { picture, text } = layOutContent(recipe, subject, anchor);
  const frame = layOutFrame(picture.box, recipe);
  enforceCanvasLimits([picture.box, frame.bordered, frame.turned], limits);

  const format = recipe.format ?? defaultFormat(source);
  const { defaultQuality } = formats[format];
  const hasGaps = picture.padded !== undefined || frame.angle % 90 !== 0;
  return {
    picture,
    colorMode: !source || recipe.colorMode === 'color' ? undefined : recipe.colorMode,
    flip: recipe.flip,
    text,
    frame,
    overlay: overlay && place(overlay, frame.result, anchor, recipe.overlayMargin),
    ...choosePaint(recipe, { format, source, hasGaps }),
    format,
    quality: defaultQuality && (recipe.compression ?? defaultQuality),
  };
}
