import path from 'node:path';
import type { ResolvedConfig } from 'vite';
import { pathsOf, plainUrl } from '../build/urls.ts';
import { afterServerBuild, type Framework, insertPlugin } from './framework.ts';

interface ReactRouterConfig extends ResolvedConfig {
  __reactRouterPluginContext?: { reactRouterConfig: { buildDirectory: string } };
}

export default function reactRouter(config: ReactRouterConfig): Framework {
  const { buildDirectory = 'build' } = config.__reactRouterPluginContext?.reactRouterConfig ?? {};
  return {
    base: config.base,
    pathOf: pathsOf(config.environments.client ?? config),
    urlOf: (name) => plainUrl(name, 'index.html', config),
    output: () => [path.resolve(config.root, buildDirectory, 'client')],
    // The site's own `buildEnd`, and a host's preset, take the output from there.
    attach: (steps, each) => insertPlugin(each, afterServerBuild(steps, each), 'react-router-build-end'),
  };
}
