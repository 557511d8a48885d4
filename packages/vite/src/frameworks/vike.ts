import path from 'node:path';
import { assetPaths } from '@imagegen/site';
import type { ResolvedConfig } from 'vite';
import { plainUrl } from '../build/urls.ts';
import { afterServerBuild, type Framework, insertPlugin } from './framework.ts';

export default function vike(config: ResolvedConfig): Framework {
  const { root, base, build, environments } = config;
  return {
    base,
    pathOf: assetPaths(`${build.assetsDir}/static`),
    urlOf: (name) => plainUrl(name, 'index.html', config),
    output: () => [path.resolve(root, environments.client?.build.outDir ?? 'dist/client')],
    attach: (steps, each) => insertPlugin(each, afterServerBuild(steps, each)),
  };
}
