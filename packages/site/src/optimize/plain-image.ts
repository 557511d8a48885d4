import { type Outlet, type Plan, widthsFor } from '@imagegen/core';
import { asUrl } from '../build/names.ts';
import type { Session } from '../session.ts';
import type { Box, Size } from './box.ts';
import type { Changes, Element } from './elements.ts';
import { candidatesOf, oneFormat, type Source, take } from './take.ts';

/** Enough for a box as wide as a laptop's screen. */
const WIDEST_IN_WINDOW = 2560;
const DENSEST = 3;

interface PlainImage {
  element: Element;
  /** What to write as Image. */
  image: string;
  source: Source;
  box: Box;
  isLazy: boolean;
  outlet: Outlet;
}

function widthsOf({ source, box }: PlainImage): number[] {
  const needed = box.widest ? Math.ceil(DENSEST * box.widest * box.overhang) : Infinity;
  const top = Math.min(source.width, needed, box.isBounded ? Math.max(WIDEST_IN_WINDOW, box.narrowest) : Infinity);
  const width = Math.min(top, box.widest ?? top);
  return [...new Set([...widthsFor({ layout: 'constrained', width, sourceWidth: top }), top])].filter(
    (each, _, all) => each === top || each * 1.1 < (all.at(-1) ?? 0),
  );
}

/** With a size in it, the page's CSS gives the picture that size as its own. */
export const markOf = ({ isContained }: Box, own: Size): string =>
  isContained ? `${own.width}x${own.height}` : 'taken';

/** The attributes that are missing, in the picture's proportions, and the mark that keeps them from sizing it. */
function reservedSize({ attributes }: Element, box: Box, own: Size): Changes {
  const [width, height] = ['width', 'height'].map((name) =>
    attributes.has(name) ? Number(attributes.get(name)) : undefined,
  );
  const scale = width === undefined ? (height === undefined ? 1 : height / own.height) : width / own.width;
  const sideOf = (given: number | undefined, length: number): number | undefined =>
    given === undefined && scale > 0 ? Math.max(1, Math.round(length * scale)) : undefined;
  const added = { width: sideOf(width, own.width), height: sideOf(height, own.height) };
  const marks = [markOf(box, own), added.width && 'w', added.height && 'h'];
  return { ...added, 'data-imagegen': marks.filter(Boolean).join(' ') };
}

/** Whether it is the whole source, only scaled. A folder's class or a default may have cut or framed it. */
function isWhole({ width, height, job: { drawing } }: Plan, source: Size): boolean {
  const { picture, frame } = drawing;
  const isCut = picture.region || picture.window || picture.padded || frame.border || frame.angle;
  return !isCut && Math.abs(height - (width * source.height) / source.width) <= 1 + source.height / source.width;
}

const isMarked = ({ job: { drawing } }: Plan): boolean =>
  Boolean(drawing.overlay || drawing.text || drawing.layers || drawing.flip || drawing.radius) ||
  Object.keys(drawing.filters).length > 0;

/** The attributes to set. Undefined when no file of ours would be lighter than the picture's own. */
export async function optimizedImage(plain: PlainImage, session: Session): Promise<Changes | undefined> {
  const { element, image, source, box, isLazy, outlet } = plain;
  const { engine } = session;
  const { image: result, plans } = await take(engine, { image, widths: widthsOf(plain), ...oneFormat(engine) }, outlet);
  const listed = candidatesOf(result.srcset);
  const all = (listed.length > 0 ? listed.map(({ url }) => url) : [result.src]).flatMap((url) => {
    const plan = plans.get(url);
    return plan ? { url, plan } : [];
  });
  if (!all.every(({ plan }) => isWhole(plan, source))) return undefined;

  const weights = all.some(({ plan }) => isMarked(plan)) ? [] : await session.weigh(all.map(({ plan }) => plan));
  const heavy = all.findIndex((_, index) => (weights[index] ?? 0) >= source.bytes);
  if (heavy === 0) return undefined;
  const candidates = all
    .slice(0, heavy === -1 ? undefined : heavy)
    .map(({ url, plan }) => ({ url, width: plan.width }));
  if (heavy !== -1) candidates.push({ url: asUrl(element.attributes.get('src')?.trim() ?? ''), width: source.width });

  const srcset = candidates.length > 1 ? candidates.map(({ url, width }) => `${url} ${width}w`).join(', ') : undefined;
  return {
    // `loading` comes first, as some browsers start to fetch when a script sets `src`.
    loading: isLazy ? 'lazy' : undefined,
    srcset,
    src: candidates.at(-1)?.url,
    ...reservedSize(element, box, source),
    ...(srcset && !(element.attributes.has('sizes') && box.isContained) && fitted(srcset, box, isLazy)),
  };
}

/** A screen of twice the density may then have a little less than it could show. */
const COVER_DENSITY = 1.7;

/** A browser goes by the box's width alone. So files too small for its height go, and the others count for less. */
export function fitted(srcset: string, box: Box, isLazy: boolean): Changes {
  const isAuto = isLazy && box.isMeasurable;
  const least = isAuto ? box.narrowest * COVER_DENSITY : 0;
  const kept = candidatesOf(srcset)
    .map(({ url, descriptor }) => ({ url, width: Number.parseFloat(descriptor) }))
    .filter(({ width }, index, all) => width >= least || index === all.length - 1);
  return {
    sizes: isAuto ? `auto, ${box.sizes}` : box.sizes,
    srcset: kept.map(({ url, width }) => `${url} ${Math.round(width / box.overhang)}w`).join(', '),
  };
}
