import { ImageGenError, type Warn } from '../errors/errors.ts';
import { didYouMean } from '../errors/nearest.ts';
import { type Params, setParam } from '../params/table.ts';
import { folderMatcher } from './folders.ts';
import type { ClassDefinition, Config, FolderClass, ImageClass } from './model.ts';

const labelOf = ({ name, folder }: ClassDefinition): string => name ?? folder ?? '';
const same = (a?: string, b?: string): boolean => a !== undefined && a.toLowerCase() === b?.toLowerCase();

function withoutRepeats(definitions: readonly ClassDefinition[], warn: Warn): ClassDefinition[] {
  const firsts = new Map<string, ClassDefinition>();
  for (const definition of definitions) {
    const identity = `${definition.name === undefined ? 'folder' : 'name'} ${labelOf(definition).toLowerCase()}`;
    const first = firsts.get(identity);
    const message = `Class "${labelOf(definition)}" is defined twice. The first, on line ${first?.place.line}, counts.`;
    if (first) warn('config-repeated', message, definition.place);
    else firsts.set(identity, definition);
  }
  return [...firsts.values()];
}

function mergeOver(base: readonly ClassDefinition[], overrides: readonly ClassDefinition[]): ClassDefinition[] {
  const merged = [...base];
  for (const override of overrides) {
    const index = merged.findIndex(
      ({ name, folder }) => same(name, override.name) || (name === undefined && same(folder, override.folder)),
    );
    const current = merged[index];
    if (!current) merged.push(override);
    else {
      merged[index] = {
        name: current.name ?? override.name,
        folder: override.folder ?? current.folder,
        overridesQueryString: override.overridesQueryString ?? current.overridesQueryString,
        values: new Map([...current.values, ...override.values]),
        layers: override.layers ?? current.layers,
        place: current.place,
      };
    }
  }
  return merged;
}

/** The values of each class so far, inherited ones too, so that a long line of classes is walked once. */
type Known = Map<ClassDefinition, Inherited>;
type Inherited = Pick<ClassDefinition, 'values' | 'layers'>;

/** The class, then its parent, and so on, up to one that is known. */
function ancestryOf(
  definition: ClassDefinition,
  byName: ReadonlyMap<string, ClassDefinition>,
  known: Known,
): ClassDefinition[] {
  const ancestry = new Set([definition]);
  for (const child of ancestry) {
    const parentName = child.values.get('inheritFromClass')?.value;
    if (typeof parentName !== 'string' || known.has(child)) break;
    const parent = byName.get(parentName.toLowerCase());
    if (!parent) {
      const suggestion = didYouMean(parentName, [...byName.values()].map(labelOf));
      const message = `Class "${labelOf(child)}" inherits from "${parentName}", which does not exist.${suggestion}`;
      const hint = 'Define that class, or remove InheritFromClass.';
      throw new ImageGenError('invalid-config', message, { hint, ...child.place });
    }
    if (ancestry.has(parent)) {
      const circle = [...ancestry, parent].map(labelOf).join(' → ');
      const hint = 'Remove one InheritFromClass.';
      throw new ImageGenError('invalid-config', `Classes inherit in a circle: ${circle}.`, { hint, ...child.place });
    }
    ancestry.add(parent);
  }
  return [...ancestry];
}

function inherit(ancestry: readonly ClassDefinition[], known: Known): Pick<ImageClass, 'params' | 'values'> {
  let nearest: Inherited = { values: new Map(), layers: undefined };
  for (const definition of ancestry.toReversed()) {
    nearest = known.get(definition) ?? {
      values: new Map([...nearest.values, ...definition.values]),
      layers: definition.layers ?? nearest.layers,
    };
    known.set(definition, nearest);
  }
  const values = new Map(
    [...nearest.values].filter(([key, { value }]) => key !== 'inheritFromClass' && value !== undefined),
  );
  const params: Params = nearest.layers?.length ? { layers: nearest.layers } : {};
  for (const [key, { value }] of values) setParam(params, key, value);
  return { params, values };
}

export function resolveClasses(
  fromFile: readonly ClassDefinition[],
  fromOptions: readonly ClassDefinition[],
  warn: Warn,
): Pick<Config, 'namedClasses' | 'folderClasses'> {
  const definitions = mergeOver(withoutRepeats(fromFile, warn), fromOptions);
  const byName = new Map(definitions.flatMap((each) => (each.name ? [[each.name.toLowerCase(), each] as const] : [])));
  const namedClasses = new Map<string, ImageClass>();
  const folderClasses: FolderClass[] = [];
  const known: Known = new Map();
  for (const definition of definitions) {
    const { name, folder, overridesQueryString = true, place } = definition;
    const inherited = inherit(ancestryOf(definition, byName, known), known);
    const imageClass = { label: labelOf(definition), overridesQueryString, place, ...inherited };
    if (name) namedClasses.set(name.toLowerCase(), imageClass);
    if (folder) folderClasses.push({ ...imageClass, folder, matches: folderMatcher(folder, place) });
  }
  return { namedClasses, folderClasses };
}
