import type { FontLocation } from './file.ts';
import { type FaceInfo, type NamedInstance, NORMAL_WIDTH } from './sfnt.ts';
import type { Cut } from './typeface.ts';

/** The part of a style that chooses a face. */
export interface Emphasis {
  isBold: boolean;
  isItalic: boolean;
  /** Set where FontWeight asks for one. */
  weight?: number | undefined;
}

/** A face that may be asked for a character. Its file is opened only then. */
export interface FaceSource extends FontLocation {
  /** Its place in a collection. */
  index?: number | undefined;
  subFamily?: string | undefined;
  /** The style that the config says it has, which counts whatever the file says. */
  declared?: Emphasis;
  /** For one subset of a font: whether the character may be in it. */
  mayHave?: ((codePoint: number) => boolean) | undefined;
}

/** The faces to try for a style, in turn. The first gives the line spacing. */
export type Family = (emphasis: Emphasis) => FaceSource[];

type Traits = Pick<FaceInfo, 'weight' | 'isItalic'> & Partial<Pick<FaceInfo, 'width' | 'axes'>>;

const BOLD = 700;
const REGULAR = 400;
/** From this weight on, a face counts as bold. */
export const SEMIBOLD = 600;

const within = (value: number, { min, max }: { min: number; max: number }): number =>
  Math.min(max, Math.max(min, value));

export const isNamed = (names: readonly string[], name: string): boolean =>
  names.some((each) => each.toLowerCase() === name.toLowerCase());

/** As in CSS, width matters most, then slant, then weight; bold leans to heavier faces, and regular to lighter. */
function distance({ weight, isItalic, width = NORMAL_WIDTH, axes }: Traits, wanted: Emphasis): number {
  const wantedWeight = wanted.isBold ? (wanted.weight ?? BOLD) + 1 : (wanted.weight ?? REGULAR) - 1;
  const reached = within(wantedWeight, axes?.get('wght') ?? { min: weight, max: weight });
  const slantCost = isItalic === wanted.isItalic ? 0 : 1000;
  return Math.abs(width - NORMAL_WIDTH) * 2000 + slantCost + Math.abs(reached - wantedWeight);
}

export function closest<Face extends Traits>(faces: readonly Face[], wanted: Emphasis): Face | undefined {
  return faces.toSorted((a, b) => distance(a, wanted) - distance(b, wanted))[0];
}

/** A style comes from the face itself, else from its axes, and only then is it synthesised. */
export function cutOf(face: FaceInfo, wanted: Emphasis, declared?: Emphasis, instance?: NamedInstance): Cut {
  const coordinates = { ...instance?.coordinates };
  const [wght, ital, slnt] = ['wght', 'ital', 'slnt'].map((tag) => face.axes.get(tag));
  const isChosenAsBold = instance && declared?.isBold;
  if (wght && wanted.weight) coordinates.wght = within(wanted.weight, wght);
  else if (wght && !isChosenAsBold) {
    const weight = coordinates.wght ?? REGULAR;
    coordinates.wght = within(wanted.isBold ? Math.max(weight, BOLD) : weight, wght);
  }
  if (wanted.isItalic && ital) coordinates.ital = ital.max;
  else if (wanted.isItalic && slnt) coordinates.slnt = slnt.min;

  const isBold = declared?.isBold || (coordinates.wght ?? face.weight) >= SEMIBOLD;
  const isItalic = declared?.isItalic || face.isItalic || Boolean(coordinates.ital || coordinates.slnt);
  return { coordinates, fakesBold: wanted.isBold && !isBold, fakesItalic: wanted.isItalic && !isItalic };
}
