import { createRequire } from 'node:module';

/** The site's own copy of a compiler, so that we read a component exactly as its build does. */
export function siteCompiler<Compiler>(specifier: string, file: string): Compiler {
  const require = createRequire(file);
  try {
    return require(specifier);
  } catch (error) {
    // Under pnpm, a site has no Vue but its framework's.
    for (const framework of ['vitepress', 'nuxt']) {
      try {
        return createRequire(require.resolve(`${framework}/package.json`))(specifier);
      } catch {}
    }
    throw error;
  }
}
