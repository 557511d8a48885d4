// Builds one site for each astro.config and vite.config in the docs, with every sample of a site's file in one of them.
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { withFrameworks } from '../support/components.ts';
import { decode } from '../support/pictures.ts';
import { freePort } from '../support/ports.ts';
import { assets, configFrom, samplesOf } from '../support/samples.ts';
import { astroSite, BUILT_NAME, outputIn, page, start, viteSite } from '../support/sites.ts';

const configs = samplesOf('site-config').map((config) => ({ ...config, tool: config.file.split('.')[0] }));

/** The sites of its own page, or else that of its tool's guide. */
function sitesOf({ page: home, lang, file }) {
  const isAstro = ['astro', 'md', 'markdown', 'mdx'].includes(lang) || file === 'src/content.config.ts';
  const tool = isAstro ? 'astro' : 'vite';
  const suitsBoth = lang === 'html' && !file;
  const own = configs.filter((config) => config.page === home && (suitsBoth || config.tool === tool));
  return own.length > 0 ? own : configs.filter((config) => config.page === `docs/${tool}.md`);
}

/** A sample with no file's name is the body of a page. */
function filesOf(config) {
  const members = samplesOf('site-file').filter((sample) => sitesOf(sample).includes(config));
  const entries = members.map(({ file, code }, at) => {
    if (file) return [file, code];
    return config.tool === 'astro' ? [`src/pages/sample-${at}.astro`, page(code)] : [`sample-${at}.html`, code];
  });
  const names = entries.map(([name]) => name);
  expect(names, 'No two samples of a site may be one file').toEqual([...new Set(names)]);
  const settings = {
    'config/ImageGen.config': configFrom(members.map((member) => member.page)),
    'imagegen.config.js': 'export default { strict: true };',
  };
  return { names, files: { ...assets, ...Object.fromEntries(entries), ...settings } };
}

/** Shows the Markdown samples. */
const postPage = `---
import { getCollection, render } from 'astro:content';
export const getStaticPaths = async () => (await getCollection('posts')).map((post) => ({ params: { id: post.id }, props: post }));
const { Content } = await render(Astro.props);
---
<Content />`;

async function imageOnDemand(root: string, route: string) {
  const origin = `http://127.0.0.1:${await freePort()}`;
  const env = { HOST: '127.0.0.1', PORT: new URL(origin).port };
  const { stop } = start(path.join(root, 'dist/server/entry.mjs'), [], root, env);
  const html = await (await vi.waitFor(() => fetch(`${origin}/${route}`), 30_000)).text();
  const image = await fetch(origin + /src="(.*?)"/.exec(html)[1].replace(/&amp;|&#38;/g, '&'));
  const picture = await decode(Buffer.from(await image.arrayBuffer()));
  await stop();
  return { found: picture.width, stated: Number(/width="(\d+)"/.exec(html)[1]) };
}

async function buildAstro(config) {
  const { names, files } = filesOf(config);
  const hasPosts = names.includes('src/content.config.ts');
  const site = astroSite({
    ...files,
    [config.file]: config.code,
    ...(hasPosts && { 'src/pages/posts/[id].astro': postPage }),
  });
  const built = await site.build();
  const output = built.files().includes('server/entry.mjs') ? outputIn(path.join(built.folder, 'client')) : built;
  output.expectWhole();
  for (const name of names.filter((each) => each !== 'src/content.config.ts')) {
    const route = name.replace(/^src\/(pages\/)?|(index)?\.\w+$/g, '');
    if (files[name].includes('prerender = false')) {
      const { found, stated } = await imageOnDemand(site.root, route);
      expect(found).toBe(stated);
    } else expect(output.read(path.join(route, 'index.html')).match(BUILT_NAME), name).not.toBeNull();
  }
}

async function buildVite(config) {
  const { names, files } = filesOf(config);
  // Each sample is an entry, so that none is left out as unused.
  const input = Object.fromEntries(names.map((name, at) => [`entry${at}`, name]));
  const build = { rollupOptions: { input, preserveEntrySignatures: 'strict' }, minify: false };
  const site = viteSite({
    ...files,
    'sample.config.js': config.code,
    'vite.config.js': `import { mergeConfig } from 'vite'; import sample from './sample.config.js'; ${withFrameworks.imports}
      export default mergeConfig(sample, { plugins: [${withFrameworks.plugins}], build: ${JSON.stringify(build)} });`,
  });
  const built = await site.build();
  built.expectWhole();
  for (const [entry, name] of Object.entries(input)) {
    const own = name.endsWith('.html') ? built.read(name) : built.readAll(new RegExp(`/${entry}-.*.js$`));
    // The entry of a module that a page loads too only imports it.
    const shared = /^import "\.\/(.*)";\s*$/.exec(own)?.[1];
    const text = shared ? built.read(`assets/${shared}`) : own;
    expect(text.match(BUILT_NAME), name).not.toBeNull();
  }
}

test('every file of a site has a site', () => {
  expect(samplesOf('site-file').filter((sample) => sitesOf(sample).length === 0)).toEqual([]);
});

test.concurrent.each(configs.map((config) => [config.place, config]))(
  'the site of %s builds with no warning, and each of its samples gives a picture',
  (_, config) => (config.tool === 'astro' ? buildAstro(config) : buildVite(config)),
  180_000,
);
