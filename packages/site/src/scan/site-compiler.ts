import { createRequire } from 'node:module';

/** The site's own copy of a compiler, so that we read a component exactly as its build does. */
export function siteCompiler<Compiler>(specifier: string, file: string): Compiler {
  return createRequire(file)(specifier);
}
