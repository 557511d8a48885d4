import type { Config } from '../../config/model.ts';
import { ImageGenError } from '../../errors/errors.ts';
import type { RequestContext } from '../../params/context.ts';
import type { Spellings } from '../../params/readers.ts';
import type { Scope } from '../lookup.ts';
import { naming, type Source } from '../probe.ts';
import { addressesOf } from './address.ts';
import type { RemoteCache } from './cache.ts';

interface RemoteScope extends Scope {
  config: Config;
  context: RequestContext;
}

/** Undefined when the host has no such file. */
export async function openRemote(name: Spellings, cache: RemoteCache, scope: RemoteScope): Promise<Source | undefined> {
  const [label] = name;
  const { config, context, settings, warn } = scope;
  for (const url of addressesOf(name, scope)) {
    const order = { url, domains: config.remoteDomains, limits: settings.limits };
    const copy = await cache.find(order, context.page !== undefined).catch(naming(label));
    if (!copy) continue;
    if (copy.outage) warn('stale-remote', `${label}: ${copy.outage} An older copy from the cache is used.`);
    return { ...copy.source, label };
  }
  return undefined;
}

export function remoteNotFound(name: Spellings, scope: Scope): ImageGenError {
  return new ImageGenError('file-not-found', `File not found: ${name[0]}`, {
    hint: `The host has nothing at ${addressesOf(name, scope)[0]}. In a URL, write its own ? and & as %3f and %26.`,
  });
}
