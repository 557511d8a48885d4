// What `import … from 'imagegen/astro'` gives.
export { imagegen as default } from './integration.ts';
