import path from 'node:path';
import { assetPaths } from '@imagegen/site';
import type { ResolvedConfig } from 'vite';
import { afterServerBuild, type Framework, insertPlugin } from './framework.ts';

export default function vike({ root, base, build, environments }: ResolvedConfig): Framework {
  return {
    base,
    pathOf: assetPaths(`${build.assetsDir}/static`),
    output: () => [path.resolve(root, environments.client?.build.outDir ?? 'dist/client')],
    attach: (steps, config) => insertPlugin(config, afterServerBuild(steps, config)),
  };
}
