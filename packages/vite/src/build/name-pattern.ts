import type { NamePattern } from '@imagegen/site';
import type { BuildEnvironmentOptions, Rollup } from 'vite';

export function outputOptionsOf(build: BuildEnvironmentOptions | undefined): Rollup.OutputOptions[] {
  return [build?.rolldownOptions?.output ?? build?.rollupOptions?.output ?? []].flat();
}

/** The site's `assetFileNames`, if it has set any. A function is told of no bytes, as a name comes before them. */
export function namePatternOf(build: BuildEnvironmentOptions | undefined): NamePattern | undefined {
  const { assetFileNames } = outputOptionsOf(build)[0] ?? {};
  if (typeof assetFileNames !== 'function') return assetFileNames ? () => assetFileNames : undefined;
  return (name) =>
    assetFileNames({
      type: 'asset',
      name,
      names: [name],
      originalFileName: name,
      originalFileNames: [name],
      source: '',
    });
}
