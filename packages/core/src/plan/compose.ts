import { formats, isFormat, type OutputFormat } from '../formats.ts';
import { type Anchor, fits, place, type Size } from '../geometry.ts';
import { anchorOf } from '../layout/anchor.ts';
import { layOutFrame } from '../layout/frame.ts';
import { layOutPicture, type PictureLayout } from '../layout/picture.ts';
import { enforceLimit, type Limits } from '../limits.ts';
import type { Params } from '../params/table.ts';
import type { SetText } from '../text/typeset.ts';
import type { Drawing } from './drawing.ts';
import { encodingOf } from './encoding.ts';
import { filtersOf } from './filters.ts';
import { iconFile } from './icon.ts';
import { choosePaint } from './paint.ts';
import { stagesTo } from './stages.ts';
import type { Subject } from './subject.ts';
import { svgFile } from './svg.ts';

/** A request with its class applied and its files found. */
export interface Brief {
  recipe: Params;
  subject: Subject;
  limits: Limits;
  /** Whether a class puts an overlay or a text on the picture, and leaves the size to the request. */
  isMarkedAtAnySize: boolean;
  /** The widths that the parameter Layout comes to, where it stands in for Widths. */
  ladder?: number[] | undefined;
}

/** Where everything lies, at one size and in no format yet. */
export interface Layout extends Pick<Drawing, 'picture' | 'frame' | 'overlay'> {
  text: SetText | undefined;
  /** Its size as a multiple of that of `src`. */
  zoom: number;
}

export const anchorFor = ({ recipe, subject }: Brief): Anchor => anchorOf(recipe, subject.text?.isRightToLeft);

/** `sized` is a layout for the picture other than the one that Width and Height give. */
function layOutContent(brief: Brief, sized: PictureLayout | undefined): Pick<Layout, 'picture' | 'text'> {
  const { recipe, subject } = brief;
  if (!subject.source) {
    const { box, text } = subject.text.layOut();
    return { picture: { scaled: box, box }, text };
  }
  const picture = sized ?? layOutPicture(subject.source, recipe, anchorFor(brief));
  return { picture, text: subject.text?.layOut(picture.box).text };
}

export function layOut(brief: Brief, sized?: PictureLayout): Layout {
  const { recipe, subject } = brief;
  const content = layOutContent(brief, sized);
  const frame = layOutFrame(content.picture.box, recipe);
  const overlay = subject.overlay && place(subject.overlay, frame.result, anchorFor(brief), recipe.overlayMargin);
  return { ...content, frame, overlay, zoom: 1 };
}

/** Every canvas on the way counts, as each is held in memory even when a maximum shrinks the last. */
function enforceLimits({ picture, frame, overlay, text }: Layout, { subject, limits }: Brief, frames: number): void {
  const canvases: Size[] = [picture.box, frame.bordered, frame.turned];
  if (overlay && subject.overlay && !fits(overlay, subject.overlay)) canvases.push(overlay);
  const whole = frames > 1 ? `the ${frames} frames of the result` : 'the result';
  for (const { width, height } of canvases) {
    enforceLimit(limits, 'resultSide', Math.max(width, height), "The result's longer side in pixels");
    enforceLimit(limits, 'resultPixels', width * height * frames, `The number of pixels in ${whole}`);
  }
  enforceLimit(limits, 'resultPixels', Math.round(text?.area ?? 0), 'The number of pixels that the letters cover');
}

function containerOf(
  { picture, frame }: Layout,
  output: OutputFormat,
  { recipe, subject }: Brief,
): Drawing['container'] {
  if (output === 'ico') return iconFile(frame.result);
  return output === 'svg' && subject.source ? svgFile(recipe, subject.source, picture) : undefined;
}

/** Works out a drawing. It touches no file and no pixel. */
export function compose(layout: Layout, output: OutputFormat, brief: Brief): Drawing {
  const { picture, frame, overlay, text } = layout;
  const { recipe, subject } = brief;
  const { source } = subject;
  const format = isFormat(output) ? output : 'png';
  const { canBeAnimated } = formats[format];
  const frames = source && canBeAnimated ? source.frames : 1;
  enforceLimits(layout, brief, frames);
  const hasGaps = picture.padded !== undefined || frame.angle % 90 !== 0;
  // Every browser must show the same picture, whichever format it takes.
  const isFlattened = !formats[recipe.formats?.at(-1) ?? format].canBeTransparent;
  const paint = choosePaint(isFlattened ? { ...recipe, transparent: false } : recipe, { format, source, hasGaps });
  const isStaged = (recipe.widths ?? brief.ladder) && source && frames === 1 && !paint.keyColor;
  const content = {
    stages: isStaged ? stagesTo(picture, source) : undefined,
    picture,
    filters: source ? filtersOf(recipe, layout.zoom) : {},
    flip: recipe.flip,
    text: text?.lettering,
    frame,
    overlay,
    ...paint,
    container: containerOf(layout, output, brief),
    isAnimated: frames > 1,
  };
  return { ...content, ...encodingOf(output, content, recipe, source) };
}
