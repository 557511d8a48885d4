// What the hosts build on. The parsers are not here, as they load on first use.
export { Build } from './build/build.ts';
export { createLocator } from './build/locate.ts';
export { renewCspHashes } from './output/csp.ts';
export { openImageFolder } from './output/image-folder.ts';
export { readTextFile, reportLeftovers, rewriteServed, textFilesIn } from './output/served-files.ts';
export { rewriteText } from './rewrite/lazy.ts';
export type { Rewriting } from './rewrite/rewrite.ts';
export { resolveStandIns, resolveStandInsInScript, STAND_IN_HOST, standInFor } from './rewrite/stand-ins.ts';
export { type Language, languageOf } from './scan/language.ts';
export { MENTION, mayHoldReference } from './scan/mention.ts';
export { browserCode, IMPORT_ADVICE, type Logger, localFilesOf, type Origin, type Session } from './session.ts';
