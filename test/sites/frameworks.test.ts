import { SourceMap } from 'node:module';
import { expect, test } from 'vitest';
import { app, components, islands, withFrameworks, withReact } from '../support/components.ts';
import { astroSite, url, viteSite } from '../support/sites.ts';

const withoutSamples = (text: string) => text.replaceAll('/ImageGen.ashx?image=sample.jpg', '');

test('JSX, Vue and Svelte get their files, and keep their source maps', async () => {
  const built = await viteSite(app, { ...withFrameworks, config: 'build: { sourcemap: true, minify: false }' }).build();
  expect(built.log.match(/\[imagegen\].*|\[plugin.*/g)).toEqual([expect.stringContaining('11 images')]);
  const all = await built.withSizes(built.readAll());
  for (const width of [10, 12, 14, 20, 22, 24, 26, 30, 32, 34, 36]) expect(all).toContain(`/assets/[${width}x`);
  expect(all.match(/image=sample\.jpg/g)).toHaveLength(3);
  expect(withoutSamples(all)).not.toMatch(/imagegen\.(ashx|invalid)/i);

  const lines = built.readAll(/\.js$/).split('\n');
  const line = lines.findIndex((each) => each.includes('setCount(1)'));
  const place = new SourceMap(JSON.parse(built.readAll(/\.js\.map$/))).findEntry(
    line,
    lines[line].indexOf('setCount(1)'),
  );
  const written = components['src/Card.tsx'].split('\n');
  expect(place).toMatchObject({ originalLine: 5, originalColumn: written[5].indexOf('setCount(1)') });
});

test('a computed parameter is an error that points to the import form, and a computed URL a warning', async () => {
  const { code, log } = await viteSite(
    {
      ...app,
      'src/Card.tsx': `export default ({ name }) =>\n<ImageGen image={name} />;`,
      'src/Card.vue': `<template>\n<ImageGen image="photo.jpg" :width="size" />\n<img :src="'${url('')}' + size"></template>`,
      'src/Card.svelte': `<script>let { name } = $props();</script>\n<ImageGen image="{name}.jpg" />\n<img src="/ImageGen.ashx?image={name}" alt="">`,
    },
    withFrameworks,
  ).tryBuild();
  expect(code).toBe(1);
  for (const file of ['tsx', 'vue', 'svelte']) {
    expect(log).toMatch(new RegExp(`src/Card\\.${file}:2  <ImageGen> takes only literal parameters.*\\n.*&imagegen`));
  }
  for (const file of ['vue', 'svelte']) expect(log).toContain(`src/Card.${file}:3  This URL is put together`);
});

test('Markdown is rewritten before a plugin compiles it', async () => {
  const plugins = `{ name: 'markdown', transform: (code, id) => id.endsWith('.md') ? 'export default ' + JSON.stringify(code) : null }`;
  const files = {
    'index.html': '<script type="module">import post from "/post.md"; window.post = post;</script>',
    'post.md': `![a](${url(10)} "Title")\n\n<ImageGen image="photo.jpg" width="20" />\n\n    <ImageGen image="sample.jpg" />\n`,
  };
  const built = await viteSite(files, { plugins }).build();
  const script = (await built.withSizes(built.readAll(/\.js$/))).replaceAll('\\"', '"');
  expect(script).toContain('![a](/assets/[10x5.jpg] "Title")');
  expect(script).toContain('src="/assets/[20x10.jpg]" width="20" height="10"');
  expect(script).toContain('<ImageGen image="sample.jpg" />');
});

test("Astro's islands get the same files on both sides, in their props too", async () => {
  const built = await astroSite(islands, withReact).build();
  expect(built.log.match(/\[imagegen\].*/g)).toEqual([expect.stringContaining('5 images')]);
  const [html, scripts] = await Promise.all([/\.html$/, /\.js$/].map((kind) => built.withSizes(built.readAll(kind))));
  for (const width of [10, 12, 14]) for (const text of [html, scripts]) expect(text).toContain(`/_astro/[${width}x`);
  expect(html).toContain('src="/_astro/[40x20.jpg]"');
  for (const name of ['40x20.jpg', '42x21.jpg']) expect(html).toContain(`[0,&quot;/_astro/[${name}]&quot;]`);
  expect(withoutSamples(html + scripts)).not.toMatch(/imagegen\.(ashx|invalid)/i);
});
