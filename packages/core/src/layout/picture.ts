import { ImageGenError } from '../errors.ts';
import type { Params } from '../params/table.ts';
import { innerBox, innerMaximum } from './box.ts';
import {
  type Anchor,
  CENTER,
  clamp,
  cover,
  cutTo,
  describeSize,
  fitInside,
  place,
  type Rect,
  type Size,
  sameSize,
  shrinkInside,
  sizeOf,
} from './geometry.ts';

/** How a source becomes the picture inside the border. The fields are in the order in which they apply. */
export interface PictureLayout {
  /** The part of the source to use, if not all. */
  region?: Rect | undefined;
  scaled: Size;
  /** The part of the scaled picture to keep, if not all. */
  window?: Rect | undefined;
  /** Where the picture lies in a larger box. */
  padded?: Rect | undefined;
  box: Size;
}

type Fit = Omit<PictureLayout, 'region'>;

const whole = (size: Size): Fit => ({ scaled: size, box: size });
const unlessAll = (part: Rect, all: Size): Rect | undefined => (sameSize(part, all) ? undefined : part);

/** How the picture meets Width and Height. */
export function fitMode({ width, height, crop, pad, constrain }: Params): 'proportional' | 'cover' | 'pad' | 'stretch' {
  if (!width || !height || crop === 'noresize') return 'proportional';
  if (crop === 'resize') return 'cover';
  if (pad) return 'pad';
  return constrain ? 'proportional' : 'stretch';
}

function fit(source: Size, params: Params, anchor: Anchor): Fit {
  const box = innerBox(params);
  const mayEnlarge = params.allowUpsizing !== false;
  switch (fitMode(params)) {
    case 'proportional': {
      const isSized = (params.width || params.height) && params.crop !== 'noresize';
      const bounds = isSized ? clamp(box, innerMaximum(params)) : innerMaximum(params);
      return whole(isSized && mayEnlarge ? fitInside(source, bounds) : shrinkInside(source, bounds));
    }
    case 'stretch':
      return whole(mayEnlarge ? box : clamp(box, source));
    case 'pad': {
      const scaled = mayEnlarge ? fitInside(source, box) : shrinkInside(source, box);
      return { scaled, padded: unlessAll(place(scaled, box, CENTER), box), box };
    }
    case 'cover': {
      const kept = mayEnlarge ? box : shrinkInside(box, source);
      const scaled = cover(source, kept);
      return { scaled, window: unlessAll(place(kept, scaled, anchor), scaled), box: kept };
    }
  }
}

function regionOf(source: Size, params: Params, anchor: Anchor): Rect | undefined {
  const { crop } = params;
  if (crop === 'noresize') return place(clamp(innerBox(params), source), source, anchor);
  if (typeof crop !== 'object') return undefined;
  const region = cutTo(crop, source);
  if (region) return region;
  const written = [crop.left, crop.top, crop.width, crop.height].join();
  throw new ImageGenError('crop-outside', `Crop=${written} lies outside the ${describeSize(source)} picture.`, {
    hint: 'The rectangle is x,y,width,height, in pixels of the upright source.',
  });
}

export function layOutPicture(source: Size, params: Params, anchor: Anchor): PictureLayout {
  const region = regionOf(source, params, anchor);
  return { region: region && unlessAll(region, source), ...fit(sizeOf(region ?? source), params, anchor) };
}
