import { type Filters, type Params, parameter, paramKeys, setParam } from '../params/table.ts';

/** Those that change something, for a result of `zoom` times the size of `src`. */
export function filtersOf(recipe: Params, zoom: number): Filters {
  const filters: Filters = {};
  for (const key of paramKeys) {
    const [{ filter }, value] = [parameter(key), recipe[key]];
    if (!filter || value === undefined || value === filter.off) continue;
    setParam(filters, key, filter.isLength && typeof value === 'number' ? value * zoom : value);
  }
  return filters;
}
