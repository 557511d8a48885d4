import { heavyJpeg } from '../support/photos.ts';

/** A Starlight site that does not mention imagegen outside its config. Each picture has its place as its `alt`. */
export const starlightSite = {
  'astro.config.mjs': `import starlight from '@astrojs/starlight';
    import imagegen from 'imagegen/astro';
    export default {
      base: '/docs',
      outDir: 'dist/docs',
      integrations: [
        starlight({ title: 'Docs', pagefind: false, logo: { src: './src/assets/logo.jpg', alt: 'logo' } }),
        imagegen({ optimize: true, strict: true }),
      ],
    };`,
  'src/content.config.ts': `import { docsLoader } from '@astrojs/starlight/loaders';
    import { docsSchema } from '@astrojs/starlight/schema';
    import { defineCollection } from 'astro:content';
    export const collections = { docs: defineCollection({ loader: docsLoader(), schema: docsSchema() }) };`,
  'src/assets/logo.jpg': await heavyJpeg(300, 100),
  'src/assets/wide.jpg': await heavyJpeg(900, 600),
  'public/upload.jpg': await heavyJpeg(600, 300),
  'src/content/docs/index.mdx': `---
title: Home
template: splash
hero: { image: { file: ../../assets/wide.jpg, alt: hero } }
---
![MDX](../../assets/wide.jpg)
`,
  'src/content/docs/guide.md': `---
title: Guide
---
![Markdown](../../assets/wide.jpg)

![upload](/docs/upload.jpg)
`,
};
