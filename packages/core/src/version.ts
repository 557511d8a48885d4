import manifest from '../../../package.json' with { type: 'json' };

export const productVersion: string = manifest.version;

/** Part of every file name's hash. Raise it with any change that gives other bytes for the same drawing. */
export const ENGINE_VERSION = 2;
