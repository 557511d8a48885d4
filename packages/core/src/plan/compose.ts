import { onWhite, WHITE } from '../color.ts';
import { ImageGenError } from '../errors.ts';
import { formats, isFormat, type OutputFormat } from '../formats.ts';
import { fits, place, type Size } from '../geometry.ts';
import { innerBox } from '../layout/box.ts';
import { layOutFrame } from '../layout/frame.ts';
import { layOutPicture, type PictureLayout } from '../layout/picture.ts';
import { enforceLimit, type Limits } from '../limits.ts';
import type { Params } from '../params/table.ts';
import type { SetText } from '../text/typeset.ts';
import { anchorFor } from './anchor.ts';
import { enforceCap } from './caps.ts';
import type { Drawing } from './drawing.ts';
import { encodingOf } from './encoding.ts';
import { filtersOf } from './filters.ts';
import { iconFile } from './icon.ts';
import { drawLayers } from './layers/draw.ts';
import type { PlacedLayer } from './layers/lay-out.ts';
import { keepsRights } from './losses.ts';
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
  /** They are the same for every size, and are scaled as they are composed. */
  layers?: readonly PlacedLayer[] | undefined;
  /** Its size as a multiple of that of `src`. */
  zoom: number;
}

/** The box of a result that has neither a picture nor a text. */
function bareBox(recipe: Params): Size {
  if (recipe.width && recipe.height) return innerBox(recipe);
  throw new ImageGenError(
    'no-image',
    'The request names no image, and has no Width and Height to draw its layers at.',
    {
      hint: 'Give Image a path, or give the class both Width and Height.',
    },
  );
}

/** `sized` is a layout for the picture other than the one that Width and Height give. */
function layOutContent(brief: Brief, sized: PictureLayout | undefined): Pick<Layout, 'picture' | 'text'> {
  const { recipe, subject } = brief;
  if (!subject.source) {
    const { box, text } = subject.text?.layOut(recipe) ?? { box: bareBox(recipe), text: undefined };
    return { picture: { scaled: box, box }, text };
  }
  const picture = sized ?? layOutPicture(subject.source, recipe, anchorFor(brief));
  return { picture, text: subject.text?.layOut(recipe, picture.box).text };
}

export function layOut(brief: Brief, sized?: PictureLayout): Layout {
  const { recipe, subject } = brief;
  const content = layOutContent(brief, sized);
  const frame = layOutFrame(content.picture.box, recipe);
  const overlay = subject.overlay && place(subject.overlay, frame.result, anchorFor(brief), recipe.overlayMargin);
  return { ...content, frame, overlay, zoom: 1 };
}

/** Every canvas on the way counts, as each is held in memory even when a maximum shrinks the last. */
function enforceLimits(layout: Layout, { subject, limits }: Brief, frames: number): void {
  const { picture, frame, overlay, text, layers = [] } = layout;
  const canvases: Size[] = [picture.box, frame.bordered, frame.turned];
  if (overlay && subject.overlay && !fits(overlay, subject.overlay)) canvases.push(overlay);
  const whole = frames > 1 ? `the ${frames} frames of the result` : 'the result';
  for (const { width, height } of canvases) {
    enforceLimit(limits, 'resultSide', Math.max(width, height), "The result's longer side in pixels");
    enforceLimit(limits, 'resultPixels', width * height * frames, `The number of pixels in ${whole}`);
  }
  enforceLimit(limits, 'resultPixels', Math.round(text?.area ?? 0), 'The number of pixels that the letters cover');
  const covered = layers.reduce((sum, { rect, canvas, layout: own }) => {
    const zoom = frame.turned.width / canvas.width;
    return sum + (rect.width * rect.height + (own.text?.area ?? 0)) * zoom ** 2;
  }, 0);
  enforceLimit(limits, 'resultPixels', Math.round(covered), 'The number of pixels that the layers cover');
}

function containerOf(
  { picture, frame }: Layout,
  output: OutputFormat,
  { recipe, subject }: Brief,
): Drawing['container'] {
  if (output === 'ico') return iconFile(frame.result);
  return output === 'svg' && subject.source ? svgFile(recipe, subject.source, picture) : undefined;
}

function radiusOf({ frame: { bordered }, zoom }: Layout, { radius }: Params): number | undefined {
  const most = Math.min(bordered.width, bordered.height) / 2;
  return radius ? Math.min(most, radius === 'max' ? most : radius * zoom) : undefined;
}

function layersOf({ layers, frame }: Layout, { bgColor = WHITE }: Params): Drawing['layers'] {
  if (!layers?.length) return undefined;
  return drawLayers(layers, frame.turned, onWhite(bgColor), (layout, brief) => compose(layout, 'png', brief));
}

/** Works out a drawing. It touches no file and no pixel. */
export function compose(layout: Layout, output: OutputFormat, brief: Brief): Drawing {
  const { picture, frame, overlay, text } = layout;
  const { recipe, subject } = brief;
  const { source } = subject;
  const format = isFormat(output) ? output : 'png';
  const { canBeAnimated } = formats[format];
  const frames = source && canBeAnimated ? source.frames : 1;
  enforceCap(output, frame.result, brief.limits);
  enforceLimits(layout, brief, frames);
  const radius = radiusOf(layout, recipe);
  const hasGaps = picture.padded !== undefined || frame.angle % 90 !== 0 || radius !== undefined;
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
    radius,
    layers: layersOf(layout, recipe),
    overlay,
    ...paint,
    container: containerOf(layout, output, brief),
    keepsRights: keepsRights(output, recipe, source) || undefined,
    isAnimated: frames > 1,
  };
  return { ...content, ...encodingOf(output, content, recipe, source) };
}
