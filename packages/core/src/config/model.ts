import type { ImageGenWarning, Place } from '../errors/errors.ts';
import type { Layer } from '../params/layer.ts';
import type { ParamKey, Params } from '../params/table.ts';

/** One parameter of a class, as it is read and as it is written. */
export interface ClassValue {
  /** Undefined unsets an inherited value. */
  value: unknown;
  text: string;
  /** The label of the class that it is written in. */
  owner: string;
  place: Place;
}

/** A class as it is written. */
export interface ClassDefinition {
  name: string | undefined;
  folder: string | undefined;
  overridesQueryString: boolean | undefined;
  values: Map<ParamKey, ClassValue>;
  /** Like any value, they take the place of the inherited ones. An empty list unsets those. */
  layers: readonly Layer[] | undefined;
  place: Place;
}

export type FaceStyle = 'regular' | 'bold' | 'italic' | 'boldItalic';

export interface FontDefinition {
  name: string;
  faces: Partial<Record<FaceStyle, { file: string; subFamily?: string }>>;
}

/** What the file, or the options, say. */
export interface Definitions {
  classes: ClassDefinition[];
  fonts: FontDefinition[];
  remoteDomains: string[];
  registeredDomains: string[];
  hideDomains: boolean;
}

/** A class with all that it inherits. */
export interface ImageClass {
  /** Its name, or else its folder. */
  label: string;
  overridesQueryString: boolean;
  params: Params;
  /** Where each of `params` comes from. */
  values: ReadonlyMap<ParamKey, ClassValue>;
  place: Place;
}

export interface FolderClass extends ImageClass {
  folder: string;
  /** Takes a path from the root, such as `/media/x.jpg`. */
  matches(path: string): boolean;
}

export interface Config extends Omit<Definitions, 'classes' | 'fonts'> {
  /** By lower-case name. */
  namedClasses: ReadonlyMap<string, ImageClass>;
  folderClasses: readonly FolderClass[];
  /** By lower-case name. */
  fonts: ReadonlyMap<string, FontDefinition>;
  /** The `defaults` option, read and checked: the text of each value. */
  defaults: ReadonlyMap<ParamKey, string>;
  warnings: readonly ImageGenWarning[];
}

export function emptyDefinitions(): Definitions {
  return { classes: [], fonts: [], remoteDomains: [], registeredDomains: [], hideDomains: false };
}
