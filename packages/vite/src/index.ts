// What the Astro integration builds on.
export { namePatternOf } from './build/name-pattern.ts';
export { devPlugin } from './dev.ts';
export { DevSession } from './dev-session.ts';
export { type Host, pageOf, splitId } from './host.ts';
export { inspectorUrl } from './inspector/address.ts';
export { modulePlugins } from './module-plugins.ts';
export { transformResult } from './transform.ts';
