import { expect, test, vi } from 'vitest';
import { app, withFrameworks } from '../support/components.ts';
import { configOf } from '../support/folders.ts';
import { astroSite, page, viteSite } from '../support/sites.ts';

const classes = {
  'config/ImageGen.config': configOf('<Class Name="hero"><Widths>40,80</Widths><Formats>webp,jpeg</Formats></Class>'),
};
const astroFiles = {
  ...classes,
  'src/pages/index.astro': page(
    `<ImageGen image="photo.jpg" widths={[100, 200, 900]} formats={['avif', 'jpeg']} sizes="50vw" alt="A" />
    <ImageGen image="photo.jpg" class="hero" placeholder="blur" style="border: 0" priority />
    <ImageGen image="other.png" width={30} densities={[1, 2]} placeholder="color" style={{ margin: 0 }} />
    <ImageGen text="Fish &amp; <b>chips</b>" placeholder="color" />
    <img id="import" srcset={photo.srcset} data-type={photo.sources[0].type} />`,
    `import photo from '../assets/photo.jpg?class=hero&imagegen';`,
  ),
};

test("Astro's component writes srcset, <picture> and placeholders", async () => {
  const built = await astroSite(astroFiles).build();
  built.expectWhole();
  const html = (await built.withSizes(built.read('index.html'))).replaceAll('/_astro/', '');
  expect(html).toMatch(
    /<picture> ?<source type="image\/avif" srcset="\[100x50.avif\] 100w, \[200x100.avif\] 200w, \[400x200.avif\] 400w" sizes="50vw"> ?<img /,
  );
  expect(html).toContain(
    'sizes="50vw" srcset="[100x50.jpg] 100w, [200x100.jpg] 200w, [400x200.jpg] 400w" src="[400x200.jpg]" width="400" height="200" alt="A">',
  );
  expect(html).toContain(
    '<source type="image/webp" srcset="[40x20.webp] 40w, [80x40.webp] 80w" sizes="(min-width: 80px) 80px, 100vw">',
  );
  expect(html).toMatch(
    /fetchpriority="high"[^>]*style="background:url\(data:image\/svg\+xml,[^";]*no-repeat;border: 0"/,
  );
  expect(html).toContain(
    'srcset="[30x30.png] 1x, [60x60.png] 2x" src="[30x30.png]" width="30" height="30" style="background:#008080;margin:0"',
  );
  expect(html).toMatch(/src="\[\d+x\d+\.gif\]" width="\d+" height="\d+" alt="Fish &(amp|#38); chips">/);
  expect(html).toContain('srcset="[40x20.jpg] 40w, [80x40.jpg] 80w" data-type="image/webp"');
});

test('in dev every candidate is served, and a page waits for no placeholder', async () => {
  const dev = await astroSite(astroFiles).dev();
  const html = await dev.text('/');
  expect(html).not.toContain('style="background');
  const candidates = [...html.matchAll(/(\/ImageGen\.ashx\S+) (\d+)w/g)];
  expect(candidates).toHaveLength(12);
  for (const [, address, width] of candidates) expect(await dev.sizeAt(address)).toBe(`${width}x${width / 2}`);
  await vi.waitFor(async () => expect((await dev.text('/')).match(/style="background/g)).toHaveLength(2), 10_000);
});

test('a compiled tag does the same in HTML, JSX, Vue and Svelte', async () => {
  const own = 'image="photo.jpg" class="hero" placeholder="color"';
  const built = await viteSite(
    {
      ...app,
      ...classes,
      'index.html': `${app['index.html']}<ImageGen ${own} sizes="10vw" style="border: 0" priority>`,
      'src/Card.tsx': `export default ({ label }) => <ImageGen key="a" ${own.replace('class', 'className')} sizes={label} style={{ margin: 0 }} />;`,
      'src/Card.vue': `<template><ImageGen v-if="$attrs.label" ${own} :sizes="$attrs.label" :style="{ margin: 0 }" /></template>`,
      'src/Card.svelte': `<script>let { label } = $props();</script><ImageGen ${own} sizes={label} style="margin: {label}" />`,
    },
    withFrameworks,
  ).build();
  built.expectWhole();
  expect((await built.withSizes(built.read('index.html'))).replaceAll('/assets/', '')).toMatch(
    new RegExp(
      '<picture><source type="image/webp" srcset="\\[40x20.webp\\] 40w, \\[80x40.webp\\] 80w" sizes="10vw">' +
        '<img loading="eager" fetchpriority="high" decoding="async" srcset="\\[40x20.jpg\\] 40w, \\[80x40.jpg\\] 80w" src="\\[80x40.jpg\\]" ' +
        'width="80" height="40" alt="" style="background:#[\\da-f]{6};border: 0" class="hero" sizes="10vw"></picture>',
    ),
  );
  const scripts = await built.withSizes(built.readAll(/\.js$/));
  expect(scripts.match(/\[80x40\.webp\] 80w/g)).toHaveLength(3);
  expect(scripts.match(/background: ?["'`]#[\da-f]{6}/g)).toHaveLength(3);
});
