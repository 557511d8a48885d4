// What `import … from 'imagegen/vite'` gives.
export { imagegen as default } from './plugin.ts';
