import { isDeepStrictEqual } from 'node:util';
import type { Warn } from '../errors.ts';
import { didYouMean, nearest } from '../nearest.ts';
import { localPaths } from '../params/paths.ts';
import { displayName, type ParamKey, type Params, parameter, paramKeys, setParam } from '../params/table.ts';
import type { Config, ImageClass } from './model.ts';

const classNames = (config: Config): string[] => [...config.namedClasses.values()].map(({ label }) => label);

/** The class that an HTML `class` attribute selects. Its other words are CSS, and none of our business. */
export function classInAttribute(attribute: string, config: Config, warn: Warn): string | undefined {
  const words = attribute.match(/\S+/g) ?? [];
  const name = words.find((word) => config.namedClasses.has(word.toLowerCase()));
  if (name !== undefined) return name;
  for (const word of words) {
    const meant = nearest(word, classNames(config));
    const remedy = 'If it is only a CSS class, add imageClass={false}.';
    if (meant) warn('unknown-class', `There is no class "${word}". Did you mean "${meant}"? ${remedy}`);
  }
  return undefined;
}

interface ClassChoice {
  imageClass: ImageClass;
  reason: 'named' | 'folder' | 'default';
  /** The Folder that matched. */
  folder?: string;
}

function chooseClass(request: Params, config: Config, site: string | undefined, warn: Warn): ClassChoice | undefined {
  if (request.class !== undefined) {
    const named = config.namedClasses.get(request.class.toLowerCase());
    if (named) return { imageClass: named, reason: 'named' };
    const suggestion = didYouMean(request.class, classNames(config));
    warn('unknown-class', `There is no class "${request.class}", so it is ignored.${suggestion}`);
  }
  // Every spelling counts, or `?v=1` after a name would be a way round its class.
  const paths = request.image ? localPaths(request.image, site) : [];
  const ofFolder = config.folderClasses.find((each) => paths.some(each.matches));
  if (ofFolder) return { imageClass: ofFolder, reason: 'folder', folder: ofFolder.folder };
  const fallback = config.namedClasses.get('default');
  return fallback && { imageClass: fallback, reason: 'default' };
}

function isLocked(key: ParamKey, { overridesQueryString, params }: ImageClass): boolean {
  return overridesQueryString && [key, ...(parameter(key).lockedWith ?? [])].some((each) => params[each] !== undefined);
}

export interface Ruling {
  choice: ClassChoice | undefined;
  recipe: Params;
  /** What the request gives, but the class decides. */
  locked: ParamKey[];
}

/** The request with the one class that applies to it, and how that came about. */
export function ruleOn(request: Params, config: Config, site: string | undefined, warn: Warn): Ruling {
  const choice = chooseClass(request, config, site, warn);
  if (!choice) return { choice, recipe: request, locked: [] };
  const { imageClass } = choice;
  const recipe = { ...imageClass.params };
  const given = paramKeys.filter((key) => request[key] !== undefined);
  const locked = given.filter((key) => isLocked(key, imageClass));
  for (const key of given) {
    if (!locked.includes(key)) setParam(recipe, key, request[key]);
    else if (!isDeepStrictEqual(request[key], recipe[key])) {
      const remedy = 'Use another class, or give this one OverridesQueryString="false".';
      warn('overridden-by-class', `${displayName(key)} is ignored: class "${imageClass.label}" decides it. ${remedy}`);
    }
  }
  return { choice, recipe, locked };
}

export function applyClass(request: Params, config: Config, site: string | undefined, warn: Warn): Params {
  return ruleOn(request, config, site, warn).recipe;
}
