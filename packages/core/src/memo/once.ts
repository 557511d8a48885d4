import { createRequire } from 'node:module';

/** Loads on the first call, and gives every later call the same result. */
export function once<Value extends object>(load: () => Value): () => Value {
  let loaded: Value | undefined;
  return () => {
    loaded ??= load();
    return loaded;
  };
}

/** For a package that is slow to load, that many sites never need, and that synchronous code uses. */
export const onFirstUse = <Module extends object>(name: string): (() => Module) =>
  once(() => createRequire(import.meta.url)(name));
