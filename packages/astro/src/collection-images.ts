import type { Plugin } from 'vite';

const NAME = 'virtual:collection-images-of-imagegen';
const ASTRO_LIST = /\/content-assets\.mjs$|^\0astro:asset-imports$/;

/**
 * A copy of a collection's picture no longer knows its file, and Astro 5's `getEntry()` gives copies from its second call
 * on. So Astro's list of those pictures announces itself when it loads. Importing it would put it in every bundle.
 */
export const collectionImagesPlugin = (): Plugin => ({
  name: 'imagegen:collection-images',
  resolveId: { filter: { id: new RegExp(NAME) }, handler: (id) => (id === NAME ? `\0${NAME}` : undefined) },
  load: {
    filter: { id: new RegExp(NAME) },
    handler: (id) => (id === `\0${NAME}` ? 'export const collections = { images: new Map() };' : undefined),
  },
  transform: {
    filter: { id: ASTRO_LIST },
    handler(code, id) {
      if (!ASTRO_LIST.test(id)) return undefined;
      const announced = code.replace('export default ', 'export default collections.images = ');
      return { code: `import { collections } from '${NAME}';${announced}`, map: null };
    },
  },
});
