import { formatNames } from '../formats.ts';
import { altBrowser } from './alt-browser.ts';
import { color } from './colors.ts';
import * as lists from './lists.ts';
import * as read from './readers.ts';

const factor = read.number('a factor from 0 to 100, where 1 changes nothing', { min: 0, max: 100 });
const radius = (max: number): typeof factor =>
  read.number(`a number of pixels from 0 to ${max}`, { min: 0, max, unit: 'px' });
const format = read.keyword(formatNames, { jpg: 'jpeg', tif: 'tiff' });

/** Keys are the props' names. In URLs and the config they are matched in any letter case. */
const parameters = {
  /** The picture: a path inside `sourceDirs`. */
  image: { reader: read.file },
  /** The picture to use when Image is not found. */
  altImage: { reader: read.file },
  /** `Property:pattern;…`. A browser that matches them all gets AltImage. */
  altBrowser: { reader: altBrowser },
  /** A class from ImageGen.config or the `classes` option. */
  class: { reader: read.name, only: 'request' },
  /** Width in pixels. Alone, it keeps the picture's proportions. */
  width: { reader: read.length },
  /** Height in pixels. Alone, it keeps the picture's proportions. */
  height: { reader: read.length },
  /** The widest that the result may be. */
  maxWidth: { reader: read.length },
  /** The tallest that the result may be. */
  maxHeight: { reader: read.length },
  /** False never enlarges the picture. Default: true. */
  allowUpsizing: { reader: read.boolean },
  /** Fits the picture inside Width and Height instead of stretching it. Default: false. */
  constrain: { reader: read.boolean },
  /** Fits the picture inside Width and Height and fills the rest of that box. Default: false. */
  pad: { reader: read.boolean },
  /**
   * `resize` covers the box, `smart` does so round what draws the eye, `noresize` cuts a window from the unscaled
   * picture, and `x,y,w,h` cuts that rectangle.
   */
  crop: { reader: read.crop },
  /** `x,y`, each from 0 to 1: the point of the source that `resize` and `noresize` keep as central as they can. */
  focus: { reader: lists.point, lockedWith: ['align', 'vAlign'] },
  /** Where crops, text and the overlay sit from left to right. Default: left. */
  align: { reader: read.keyword(['left', 'center', 'right', 'near', 'far']) },
  /** Where crops, text and the overlay sit from top to bottom. Default: middle. */
  vAlign: { reader: read.keyword(['top', 'middle', 'bottom', 'near', 'far']) },
  /** Pixels added to each side, or trimmed from each side when negative. */
  border: { reader: read.offset },
  /** Default: black. */
  borderColor: { reader: color },
  /** Fills padding and corners, and lies behind a picture that cannot be transparent. Default: white. */
  bgColor: { reader: color },
  /** False flattens the result on BgColor. Given as true beside BgColor, it makes that colour transparent. */
  transparent: { reader: read.boolean },
  /** `x` mirrors left to right, `y` top to bottom. */
  flip: { reader: read.keyword(['x', 'y', 'xy']) },
  /** Degrees clockwise. The canvas grows to hold the result. */
  rotate: { reader: read.number('a number of degrees', { unit: 'deg' }) },
  /** Changes the picture only, not its border, padding or overlay. Default: color. */
  colorMode: { reader: read.keyword(['color', 'grayscale', 'sepia']), filter: { off: 'color' } },
  /** Multiplies the picture's light: 0.5 is half as bright. Default: 1. */
  brightness: { reader: factor, filter: { off: 1 } },
  /** Multiplies the picture's distance from middle grey. Default: 1. */
  contrast: { reader: factor, filter: { off: 1 } },
  /** Multiplies the strength of the picture's colours: 0 is grey. Default: 1. */
  saturation: { reader: factor, filter: { off: 1 } },
  /** Blurs the picture by this radius in pixels of the result, as CSS's `blur()` does. Default: 0. */
  blur: { reader: radius(1000), filter: { off: 0, isLength: true } },
  /** Sharpens the picture's edges, within this radius in pixels of the result. 1 suits most photos. Default: 0. */
  sharpen: { reader: radius(10), filter: { off: 0, isLength: true } },
  /** A picture blended on top at its own size, such as a watermark. */
  overlayImage: { reader: read.file, alias: 'overlay' },
  /** Pixels between the overlay and the edges that it is aligned to. */
  overlayMargin: { reader: read.offset, lockedWith: ['overlayImage'] },
  /** Words to draw, alone or on the picture. They may hold tags such as `<b>` and `<br>`, and entities. */
  text: { reader: read.verbatim },
  /** False draws Text exactly as it is given, for titles that come from content. Default: true. */
  markup: { reader: read.boolean, lockedWith: ['text'] },
  /** A font of the config, a font file, a font package or an installed family. Default: Arial. */
  font: { reader: read.file },
  /** In points. Default: 32. */
  fontSize: { reader: read.points },
  /** Default: black. */
  fontColor: { reader: color },
  /** Any of regular, bold, italic, underline and strikeout. */
  fontStyle: { reader: read.fontStyle },
  /** Points from one baseline to the next. Default: the font's own spacing. */
  lineHeight: { reader: read.points },
  /** False gives text hard edges. Default: true. */
  antiAlias: { reader: read.boolean },
  /** Default: the source's format, or GIF for text alone. */
  format: { reader: format, lockedWith: ['formats'] },
  /** The formats of a `<picture>`, best first. The last is that of the `<img>`. */
  formats: { reader: lists.inOrder(format), lockedWith: ['format'] },
  /** The widths of a `srcset`, in pixels. */
  widths: { reader: lists.widths, lockedWith: ['width', 'height', 'densities'] },
  /** The pixel densities of a `srcset`, such as 1 and 2. */
  densities: { reader: lists.densities, lockedWith: ['width', 'height', 'widths'] },
  /** Which file of a responsive image a live URL is for. The product writes it, and people do not. */
  candidate: { reader: read.name, only: 'request' },
  /** Quality from 0 to 100. Default: 90 for JPEG, 80 for WebP, 50 for AVIF. */
  compression: { reader: read.number('a number from 0 to 100', { min: 0, max: 100, whole: true }), alias: 'quality' },
  /** Renders again, even when the result is cached. */
  noCache: { reader: read.boolean },
  /** The class whose parameters this one starts from. */
  inheritFromClass: { reader: read.name, only: 'class' },
  /** A folder put before Image, AltImage and OverlayImage. */
  imageBaseDir: { reader: read.name, only: 'class' },
  /** Seconds for which a browser may keep a live response. */
  cachingTimeSpan: { reader: read.number('a number of seconds', { min: 0, whole: true }), only: 'class' },
  /** Pixels by which bold text moves up. */
  boldOffset: { reader: read.offset, only: 'class' },
  /** Pixels by which italic text moves up. */
  italicOffset: { reader: read.offset, only: 'class' },
  /** Pixels by which bold italic text moves up. */
  boldItalicOffset: { reader: read.offset, only: 'class' },
} as const;

type Table = typeof parameters;
export type ParamKey = keyof Table;

export interface Parameter {
  reader: read.Reader<unknown, unknown>;
  alias?: string;
  /** Marks a change to the picture's pixels alone, which reaches its step as `drawing.filters`. */
  filter?: {
    /** The value that changes nothing. */
    off: string | number;
    /** A length in pixels scales with a responsive candidate. */
    isLength?: boolean;
  };
  /** Where it may be written, if not in both. */
  only?: 'request' | 'class';
  /** A class that locks one of these locks this parameter too, as it would be a way round the lock. */
  lockedWith?: readonly ParamKey[];
}

type ValueOf<Row> = Row extends { reader: read.Reader<infer Value, unknown> } ? Value : never;
type InputOf<Row> = Row extends { reader: read.Reader<unknown, infer Input> } ? Input : never;
type AliasOf<Row> = Row extends { alias: infer Alias extends string } ? Alias : never;
type Inputs<Excluded, Empty> = {
  -readonly [Key in ParamKey as Table[Key] extends { only: Excluded } ? never : Key]?: InputOf<Table[Key]> | Empty;
} & { -readonly [Key in keyof Table as AliasOf<Table[Key]>]?: InputOf<Table[Key]> | Empty };

/** Values as read. What is not given stays undefined: some rules tell a given default from a missing value. */
export type Params = { -readonly [Key in ParamKey]?: ValueOf<Table[Key]> };

export type Filters = {
  [Key in ParamKey as Table[Key] extends { filter: object } ? Key : never]?: ValueOf<Table[Key]>;
};

/** A request as an object. Its values are never URL-decoded. */
export type ImageParameters = Omit<Inputs<'class', null | undefined>, 'candidate'>;

/** A class's parameters. Null unsets an inherited value. */
export type ClassParameters = Inputs<'request', null | undefined>;

export const paramKeys = Object.keys(parameters) as ParamKey[];

export function parameter(key: ParamKey): Parameter {
  return parameters[key];
}

/** As the config and messages spell it: `MaxWidth`. */
export function displayName(key: string): string {
  return key.charAt(0).toUpperCase() + key.slice(1);
}

const spellings = paramKeys.flatMap((key) => {
  const { alias } = parameter(key);
  return (alias ? [key, alias] : [key]).map((name) => ({ name, key }));
});
const keysByName = new Map(spellings.map(({ name, key }) => [name.toLowerCase(), key]));

/** Keys and aliases. */
export const parameterNames: readonly string[] = spellings.map(({ name }) => name);

export function findParamKey(name: string): ParamKey | undefined {
  return keysByName.get(name.toLowerCase());
}

/** The one place where a value of any parameter is stored; its reader vouches for the type. */
export function setParam(params: Params, key: ParamKey, value: unknown): void {
  (params as Record<ParamKey, unknown>)[key] = value;
}
