import { type Filters, type Params, parameter, paramKeys, setParam } from '../params/table.ts';

const filterKeys = paramKeys.filter((key) => parameter(key).filter);

/** Those that change something, for a result of `zoom` times the size of `src`. */
export function filtersOf(recipe: Params, zoom: number): Filters {
  const filters: Filters = {};
  for (const key of filterKeys) {
    const [{ filter }, value] = [parameter(key), recipe[key]];
    if (!filter || value === undefined || value === filter.off) continue;
    setParam(filters, key, filter.isLength && typeof value === 'number' ? value * zoom : value);
  }
  return filters;
}
