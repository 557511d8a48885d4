import { DiskCache } from './cache/disk-cache.ts';
import { configLoader } from './config/load.ts';
import type { Config } from './config/model.ts';
import type { ImageGenWarning } from './errors.ts';
import type { ImageGenOptions } from './options/options.ts';
import { type HostDefaults, resolveSettings, type Settings } from './options/settings.ts';
import type { ImageRequest } from './params/request.ts';
import { type Plan, planRequest, type TagContext } from './plan/plan.ts';
import { createRenderer, type Rendered } from './render/renderer.ts';
import { createProbe } from './sources/probe.ts';

/** What the API, the dev servers and the builds all run on. */
export interface Engine {
  settings: Settings;
  /** The config as it is now. It throws for as long as the config has an error. */
  config(): Config;
  plan(request: ImageRequest, tag?: TagContext): Promise<Plan>;
  render(plan: Plan): Promise<Rendered>;
  /** Those of the config and the cache, which belong to no one request. */
  standingWarnings(): ImageGenWarning[];
}

export async function createEngine(options: ImageGenOptions, host: HostDefaults = {}): Promise<Engine> {
  const settings = await resolveSettings(options, host);
  const config = configLoader(settings);
  const probe = createProbe(settings.limits);
  const cache = new DiskCache(settings.cacheDir, settings.cacheSize);
  const render = createRenderer(cache, settings.concurrency);
  return {
    settings,
    config,
    plan: async (request, tag) => planRequest(request, { settings, config: config(), probe, tag }),
    render: ({ job, recipe }) => render(job, recipe),
    standingWarnings: () => [...config().warnings, ...(cache.warning ? [cache.warning] : [])],
  };
}
