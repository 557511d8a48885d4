import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { WORK } from './photos.js';

export const WIDTHS = [320, 640, 960, 1280, 1920];
/** Each tool's default. */
const qualityOf = (format) => (format === 'avif' ? 50 : 80);

const fromModules = (file) => path.join(import.meta.dirname, 'node_modules', file);

export function makeSite(name, photos, args, files) {
  const root = path.join(WORK, 'sites', name);
  rmSync(root, { recursive: true, force: true });
  mkdirSync(path.join(root, 'src/assets'), { recursive: true });
  for (const photo of photos) copyFileSync(photo, path.join(root, 'src/assets', path.basename(photo)));
  for (const [file, text] of Object.entries({ 'package.json': '{ "type": "module" }', ...files })) {
    mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    writeFileSync(path.join(root, file), text);
  }
  return { root, args };
}

export const OURS = { vite: "import plugin from 'imagegen/vite';", astro: "import plugin from 'imagegen/astro';" };

/** `header` imports a `plugin`, or is empty. */
export const viteSite = (name, photos, header, files) =>
  makeSite(name, photos, [fromModules('vite/bin/vite.js'), 'build'], {
    'vite.config.js': `${header} export default { plugins: [${header && 'plugin()'}] };`,
    'index.html': '<script type="module" src="/src/main.js"></script>',
    ...files,
  });

export const astroSite = (name, photos, header, files) =>
  makeSite(name, photos, ['build.js'], {
    'build.js': "import { build } from 'astro'; await build({});",
    'astro.config.mjs': `${header} export default { integrations: [${header && 'plugin()'}] };`,
    ...files,
  });

const importsOf = (queries) => ({
  'src/main.js': queries
    .map((query) => `console.log(import.meta.glob('./assets/*.jpg', { query: '?${query}', eager: true }));`)
    .join('\n'),
});

/** The same gallery for each tool, as its own docs would write it: a 200×200 crop of each photo, and perhaps a srcset. */
export const galleries = {
  'imagegen/vite'(photos, { format, hasSet }) {
    const shapes = ['width=200&height=200&crop=resize&align=center', ...(hasSet ? [`widths=${WIDTHS}`] : [])];
    const queries = shapes.map((shape) => `${shape}&format=${format}&quality=${qualityOf(format)}&imagegen`);
    return viteSite('ours-vite', photos, OURS.vite, importsOf(queries));
  },

  'vite-imagetools'(photos, { format, hasSet }) {
    const shapes = ['w=200&h=200&fit=cover', ...(hasSet ? [`w=${WIDTHS.join(';')}&as=srcset`] : [])];
    const queries = shapes.map((shape) => `${shape}&format=${format}&quality=${qualityOf(format)}`);
    return viteSite(
      'imagetools',
      photos,
      "import { imagetools as plugin } from 'vite-imagetools';",
      importsOf(queries),
    );
  },

  'imagegen/astro'(photos, { format, hasSet }) {
    const common = `image={image} format="${format}" quality={${qualityOf(format)}} alt=""`;
    return astroSite('ours-astro', photos, OURS.astro, {
      'src/pages/index.astro': `---
import { ImageGen } from 'imagegen/components';
const images = ${JSON.stringify(photos.map((photo) => path.basename(photo)))};
---
{images.map((image) => <>
  <ImageGen ${common} width={200} height={200} crop="resize" align="center" />
  ${hasSet ? `<ImageGen ${common} widths={[${WIDTHS}]} sizes="100vw" />` : ''}
</>)}`,
    });
  },

  'astro:assets'(photos, { format, hasSet }) {
    const common = `src={image} format="${format}" quality={${qualityOf(format)}} alt=""`;
    return astroSite('astro-assets', photos, '', {
      'src/pages/index.astro': `---
import { Image } from 'astro:assets';
const images = Object.values(import.meta.glob('../assets/*.jpg', { eager: true, import: 'default' }));
---
{images.map((image) => <>
  <Image ${common} width={200} height={200} fit="cover" />
  ${hasSet ? `<Image ${common} width={${WIDTHS.at(-1)}} widths={[${WIDTHS}]} sizes="100vw" />` : ''}
</>)}`,
    });
  },

  // Its output is its cache, so that lies where a warm build keeps it, and is copied.
  'eleventy-img': (photos, { format, hasSet }) =>
    makeSite('eleventy', photos, ['build.js'], {
      'build.js': `import { cpSync, readdirSync } from 'node:fs';
import Image from '@11ty/eleventy-img';
const quality = { quality: ${qualityOf(format)} };
const common = { formats: ['${format}'], outputDir: 'node_modules/img', sharpJpegOptions: quality, sharpWebpOptions: quality, sharpAvifOptions: quality };
await Promise.all(readdirSync('src/assets').flatMap((name) => [
  Image('src/assets/' + name, { ...common, widths: [200], transform: (image) => image.resize(200, 200) }),
  ${hasSet ? `Image('src/assets/' + name, { ...common, widths: [${WIDTHS}] }),` : ''}
]));
cpSync('node_modules/img', 'dist', { recursive: true });`,
    }),
};
