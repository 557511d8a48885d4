// What the Astro integration builds on.
export { devPlugin } from './dev.ts';
export { DevSession } from './dev-session.ts';
export { type Host, pageOf, splitId } from './host.ts';
export { importPlugin } from './imports.ts';
export { inspectorUrl } from './inspector/address.ts';
export { transformPlugins, transformResult } from './transform.ts';
export { vueUrlPlugins } from './vue-urls.ts';
