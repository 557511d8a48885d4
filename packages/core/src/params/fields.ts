// Fields are the values that a request gives to the layers of its class: `field.title=…` fills `{title}`.

/** `withPlus` is the value with a URL's `+` kept, where that differs. */
export interface FieldValue {
  /** As the request spells it. */
  name: string;
  value: string;
  withPlus?: string | undefined;
}

/** By `fieldKey`. It has no prototype. */
export type Fields = Record<string, FieldValue>;

/** A date is written as 2025-03-14. False, null and undefined are empty. */
export type FieldInput = string | number | Date | false | null | undefined;

export const FIELD_PREFIX = 'field.';

const FIELD = /\{([\p{L}_][\p{L}\p{M}\p{N}_-]*)\}/u;

export const fieldKey = (name: string): string => name.normalize().toLowerCase();

/** The `title` of `field.title`. Undefined for the name of anything else. */
export function fieldNameIn(name: string): string | undefined {
  return name.toLowerCase().startsWith(FIELD_PREFIX) ? name.slice(FIELD_PREFIX.length) : undefined;
}

/** What is written, and the fields in between. */
export function splitAtFields(text: string): (string | { field: string; name: string })[] {
  return text.split(FIELD).map((part, index) => (index % 2 === 0 ? part : { field: fieldKey(part), name: part }));
}

function plainValue(value: unknown): unknown {
  // `String` would write a date in the time zone of the machine.
  if (value instanceof Date) return value.toJSON()?.slice(0, 10) ?? {};
  return value === false ? undefined : value;
}

/** The entries of a request, with those of its `fields` under the names that a query gives them. */
export function withFieldsSpread(request: object): [string, unknown][] {
  return Object.entries(request).flatMap(([name, value]): [string, unknown][] => {
    if (name.toLowerCase() !== 'fields' || typeof value !== 'object' || !value) return [[name, value]];
    return Object.entries(value).map(([field, each]) => [FIELD_PREFIX + field, plainValue(each)]);
  });
}
