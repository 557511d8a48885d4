// What the Astro integration builds on.
export { Build } from './build/build.ts';
export { openImageFolder } from './build/image-folder.ts';
export { createLocator } from './build/locate.ts';
export { readTextFile, reportLeftovers, rewriteServed, textFilesIn } from './build/served-files.ts';
export { devPlugin } from './dev.ts';
export { DevSession } from './dev-session.ts';
export { type Host, pageOf, splitId } from './host.ts';
export { importPlugin } from './imports.ts';
export { inspectorUrl } from './inspector/address.ts';
export { MENTION } from './scan/mention.ts';
export { browserCode, IMPORT_ADVICE, type Logger, type Origin } from './session.ts';
export { rewriteText, transformPlugins, transformResult } from './transform.ts';
export { vueUrlPlugins } from './vue-urls.ts';
