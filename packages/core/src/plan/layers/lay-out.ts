// Gives each layer its size and its place, for the size of `src`.
import { ImageGenError } from '../../errors/errors.ts';
import { cutTo, describeSize, grow, type Rect, type Side, type Size } from '../../image/geometry.ts';
import { askedSize } from '../../layout/box.ts';
import { type FrameLayout, layOutFrame } from '../../layout/frame.ts';
import { growthFor, placeLayer, type Spans, spansOf } from '../../layout/layer.ts';
import { fitMode } from '../../layout/picture.ts';
import type { Placement } from '../../params/layer.ts';
import { margins } from '../../params/lengths.ts';
import type { Params } from '../../params/table.ts';
import { naming } from '../../sources/probe.ts';
import { anchorFor } from '../anchor.ts';
import { type Layout, layOut } from '../compose.ts';
import type { DefaultsContext } from '../defaults.ts';
import { addModernDefaults } from '../modern.ts';
import type { Spec } from '../spec.ts';
import { warnOfStretch } from '../stretch.ts';
import type { FoundLayer } from './find.ts';

/** A small picture of its own, and where it lies. */
export interface PlacedLayer {
  spec: Spec;
  layout: Layout;
  opacity: number;
  rect: Rect;
  /** What `rect` is measured on. It is scaled to the result, whatever size that has. */
  canvas: Size;
}

interface Sheet {
  canvas: Size;
  /** Whether it is the very one that the class was designed for, where what overhangs is meant to. */
  isAsDesigned: boolean;
}

const NO_MARGIN = margins.read('0');

const times = ({ width, height }: Size, factor: number): Size => ({
  width: Math.max(1, Math.round(width * factor)),
  height: Math.max(1, Math.round(height * factor)),
});

/** A class that gives an exact size means its pixels for that size, so its layers scale when the result has another. */
function sheetOf({ result }: FrameLayout, design: Params, hasSource: boolean): Sheet {
  const { width, height, border = 0, rotate } = design;
  if (!width || !height || (hasSource && fitMode(design) === 'proportional'))
    return { canvas: result, isAsDesigned: false };
  const { turned } = layOutFrame(grow(askedSize(design), -border), { border, rotate });
  const factor = Math.max(turned.width / result.width, turned.height / result.height);
  const canvas = times(result, factor);
  const isAsDesigned = canvas.width - turned.width <= factor && canvas.height - turned.height <= factor;
  return { canvas: isAsDesigned ? turned : canvas, isAsDesigned };
}

const isSideways = ({ rotate = 0 }: Params): boolean => Math.abs(rotate % 180) === 90;
const isSlanted = ({ rotate = 0 }: Params): boolean => rotate % 90 !== 0;

/** Width and Height size a layer before it turns, and its edges hold it afterwards. */
function turnedPlacement({ placement, recipe }: FoundLayer): Placement {
  return isSideways(recipe) ? { ...placement, width: placement.height, height: placement.width } : placement;
}

/** The layer's recipe, with the sizes that its place gives it. */
function sizedBy(spans: Spans, { recipe, source, text }: FoundLayer): Params {
  // Without padding, texts of any size line up at their edge.
  const sized: Params = { textMargin: NO_MARGIN, ...recipe };
  const own = isSideways(recipe) ? { width: spans.height, height: spans.width } : spans;
  for (const [side, maximum] of [
    ['width', 'maxWidth'],
    ['height', 'maxHeight'],
  ] as const) {
    const { size, room } = own[side];
    sized[side] = size ?? (source || text ? undefined : room);
    // A text wraps before it leaves the result.
    const isBounded = side === 'width' || (recipe.minFontSize ?? recipe.maxLines) !== undefined;
    if (source || sized[side] || !isBounded || isSlanted(recipe)) continue;
    sized[maximum] = Math.min(room, recipe[maximum] ?? Infinity);
  }
  return sized;
}

interface Setting extends Sheet {
  defaultsContext: DefaultsContext;
  limits: Spec['limits'];
}

function layOutOn(canvas: Size, whole: Size, layer: FoundLayer, setting: Setting): PlacedLayer & { growth: number } {
  const { placement, source, text, overlay } = layer;
  const spans = spansOf(turnedPlacement(layer), canvas, whole);
  if (spans.width.room < 1 || spans.height.room < 1) {
    throw new ImageGenError('invalid-size', `Its edges leave it no room on ${describeSize(canvas)} pixels.`, {
      hint: 'Left, Top, Right and Bottom are each measured inwards from that edge of the result.',
    });
  }
  const recipe = { ...sizedBy(spans, layer), mustShow: !setting.isAsDesigned };
  if (setting.defaultsContext.isModern && source) {
    // A layer has the size that it is given, however few pixels its picture has.
    recipe.allowUpsizing ??= true;
    addModernDefaults({ recipe, defaulted: {} }, source, { ...setting.defaultsContext, use: 'code' });
  }
  const spec = { recipe, source, text, overlay, limits: setting.limits, isMarkedAtAnySize: false };
  const layout = layOut(spec);
  const { result } = layout.frame;
  // What has turned by a slant is larger than the size that it was given.
  if (isSlanted(recipe)) for (const span of Object.values(spans)) span.size = undefined;
  const rect = placeLayer(spans, result, anchorFor(spec));
  return { spec, layout, rect, canvas, opacity: placement.opacity ?? 1, growth: growthFor(spans, result, canvas) };
}

/** A picture or a box may overhang, but not words, which come from fields and so are not seen until they are too many. */
function warnIfCutOff({ rect, canvas }: PlacedLayer, { recipe, source, text, placement, warn }: FoundLayer): void {
  const shown = cutTo(rect, canvas);
  if (source || !text || placement.height || isSlanted(recipe) || shown?.height === rect.height) return;
  warn('text-too-large', 'The text runs off the result. Use a smaller FontSize, or MinFontSize.');
}

/** Where the request decides the size, a layer that the result is too small for shrinks with its edges, and so stays whole. */
function layOutLayer(layer: FoundLayer, setting: Setting): PlacedLayer {
  const { canvas: given, isAsDesigned } = setting;
  if (isAsDesigned) {
    const placed = layOutOn(given, given, layer, setting);
    if (placed.growth > 1) warnIfCutOff(placed, layer);
    return placed;
  }
  const spans = spansOf(layer.placement, given);
  const forEdges = (side: Side): number => (spans[side].room < 1 ? 2 * (1 - spans[side].room / given[side]) : 1);
  const canvas = times(given, Math.max(forEdges('width'), forEdges('height')));
  const first = layOutOn(canvas, canvas, layer, setting);
  if (first.growth === 1) return first;
  const larger = times(canvas, first.growth);
  const second = layOutOn(larger, larger, layer, setting);
  // What is given in per cent has grown with the canvas.
  return second.growth === 1 ? second : layOutOn(larger, canvas, layer, setting);
}

export function layOutLayers(
  layers: readonly FoundLayer[],
  { frame }: Layout,
  spec: Spec,
  defaultsContext: DefaultsContext,
): PlacedLayer[] {
  if (layers.length === 0) return [];
  const sheet = sheetOf(frame, defaultsContext.imageClass?.params ?? {}, spec.source !== undefined);
  return layers.map((layer) => {
    try {
      const placed = layOutLayer(layer, { ...sheet, defaultsContext, limits: spec.limits });
      const { source } = layer;
      if (source && defaultsContext.use !== 'url')
        warnOfStretch(placed.spec.recipe, source, placed.layout.picture, layer.warn);
      return placed;
    } catch (error) {
      return naming(layer.label)(error);
    }
  });
}
