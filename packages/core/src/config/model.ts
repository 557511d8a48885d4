import type { ImageGenWarning, Place } from '../errors.ts';
import type { ParamKey, Params } from '../params/table.ts';

/** A class as it is written. */
export interface ClassDefinition {
  name: string | undefined;
  folder: string | undefined;
  overridesQueryString: boolean | undefined;
  /** Values as read. Undefined unsets an inherited value. */
  values: Map<ParamKey, unknown>;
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
}

export interface FolderClass extends ImageClass {
  /** Takes a path from the root, such as `/media/x.jpg`. */
  matches(path: string): boolean;
}

export interface Config extends Omit<Definitions, 'classes' | 'fonts'> {
  /** By lower-case name. */
  namedClasses: ReadonlyMap<string, ImageClass>;
  folderClasses: readonly FolderClass[];
  /** By lower-case name. */
  fonts: ReadonlyMap<string, FontDefinition>;
  warnings: readonly ImageGenWarning[];
}

export function emptyDefinitions(): Definitions {
  return { classes: [], fonts: [], remoteDomains: [], registeredDomains: [], hideDomains: false };
}
