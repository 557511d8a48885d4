import { rmSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { makeFolder } from '../support/folders.ts';
import { solid } from '../support/pictures.ts';
import { BUILT_NAME, outputIn, thumbnailConfig, url, viteSite } from '../support/sites.ts';

const everyPlace = {
  'index.html': `<!doctype html>
    <meta property="og:image" content="https://www.example.com${url(10)}">
    <link rel="stylesheet" href="/src/main.css">
    <style>p { background: url("${url(12)}") }</style>
    <script type="application/ld+json">{"image":["${url(14)}"]}</script>
    <script>window.classic = '${url(16)}';</script>
    <script type="module">window.inline = '${url(18)}';</script>
    <script type="module" src="/src/main.ts"></script>
    <img id="plain" src="/umbraco/imagegen.ashx?Image=%2fphoto.jpg&amp;Width=20">
    <img srcset="/ImageGen.ashx?image=photo.jpg&crop=10,50,22,100 1x,${url(24)} 2x">
    <video poster="~${url(26)}"></video><a href=${url(28)} data-src="${url(30)}"></a>
    <div style="background: url('${url(32)}')"></div>
    <noscript><img src="${url(34)}"></noscript><template><img src="${url(36)}"></template>
    <ImageGen image="photo.jpg" class="rounded thumbnail" alt="A &quot;b&quot;" />
    <code>/ImageGen.ashx?image=prose.jpg</code><!-- <img src="/ImageGen.ashx?image=comment.jpg"> -->`,
  'docs/deep/index.html': `<img src="${url(38)}"><div style="background:url(${url(38)})"></div>`,
  'src/main.css': `@import './parts/part.css'; a { background: image-set("${url(40)}" 1x, url(${url(42)}) 2x) }`,
  'src/parts/part.css': `b { background: url(${url(44)}) }`,
  'src/main.scss': `@use 'parts/mixin'; $width: 46; i { background: url("${url('#{$width}')}") }`,
  'src/parts/_mixin.scss': `u { background: url("ImageGen.ashx?image=photo.jpg&width=48") }`,
  'src/box.module.css': `.box { background: url('${url(52)}') }`,
  'src/data.json': `{ "cover": "${url(54)}" }`,
  'src/near.png': await solid(90, 90, 'red').png().toBuffer(),
  'src/main.ts': `import './main.scss';
    import box from './box.module.css';
    import data from './data.json';
    import near from './near.png?width=56&imagegen';
    const all = import.meta.glob('./assets/*.png', { query: '?class=thumbnail&imagegen', eager: true, import: 'default' });
    const literal: string = '${url(58)}';
    export const unused = () => '${url(398)}';
    Object.assign(window, { box, data, near, all, literal, html: \`<img src="${url(60)}" alt="\${box}">\` });`,
  'public/old/page.html': Buffer.from(
    `<p>caf\xe9</p><img src="../ImageGen.ashx?image=photo.jpg&amp;width=62">`,
    'latin1',
  ),
  'public/old/style.css': `a { background: url(${url(64)}) }`,
  'public/site.webmanifest': `{ "icons": [{ "src": "${url(66)}" }] }`,
};
const twoEntries = `rollupOptions: { input: ['index.html', 'docs/deep/index.html'].map((name) => import.meta.dirname + '/' + name) }`;

describe.each([
  { base: '/', assetsDir: 'assets', page: '/assets/', deep: '/assets/', old: '/assets/', css: '/assets/' },
  { base: '/blog/', assetsDir: 'a/b', page: '/blog/a/b/', deep: '/blog/a/b/', old: '/blog/a/b/', css: '/blog/a/b/' },
  { base: './', assetsDir: 'assets', page: './assets/', deep: '../../assets/', old: '../assets/', css: './' },
])('with base $base', ({ base, assetsDir, page, deep, old, css }) => {
  let built: Awaited<ReturnType<ReturnType<typeof viteSite>['build']>>;
  const sized = async (pattern) => built.withSizes(built.readAll(pattern));
  beforeAll(async () => {
    const config = `base: '${base}', build: { assetsDir: '${assetsDir}', ${twoEntries} }`;
    const site = viteSite(everyPlace, { options: `{ site: 'https://example.com' }`, config });
    built = await site.build({ cwd: makeFolder() });
  });

  test('leaves no ImageGen URL, no broken name and no unused file', () => {
    built.expectWhole();
    expect(built.images().every((name) => name.startsWith(`${assetsDir}/`))).toBe(true);
    expect(built.files().filter((name) => /\.(jpg|png)$/.test(name))).toEqual(built.images());
  });

  test('says only its summary', () => {
    expect(built.log.match(/.*imagegen[\].].*/gi)).toEqual([
      expect.stringMatching(/^\[imagegen\] 30 images \(0 cached\), [\d.]+ kB → [\d.]+ kB, [\d.]+ s$/),
    ]);
  });

  test('rewrites every kind of place in HTML', async () => {
    const html = await sized(/^index\.html/);
    expect(html).toContain(`content="https://example.com${page.replace(/^\./, '')}[10x5.jpg]"`);
    expect(html).toContain(`{"image":["${page}[14x7.jpg]"]}`);
    expect(html).toContain(`window.classic = '${page}[16x8.jpg]'`);
    expect(html).toContain(`<img id="plain" src="${page}[20x10.jpg]">`);
    expect(html).toContain(`srcset="${page}[22x100.jpg] 1x,`);
    for (const width of [12, 24, 26, 28, 30, 32, 34, 36]) expect(html).toContain(`${page}[${width}x${width / 2}.jpg]`);
    expect(await sized(/^docs/)).toContain(`<img src="${deep}[38x19.jpg]">`);
  });

  test('compiles the tag', async () => {
    expect(await sized(/^index\.html/)).toContain(
      `<img loading="lazy" decoding="async" src="${page}[50x50.jpg]" width="50" height="50" class="rounded thumbnail" alt="A &quot;b&quot;">`,
    );
  });

  test('leaves prose and comments alone', () => {
    expect(built.read('index.html')).toContain(
      '<code>/ImageGen.ashx?image=prose.jpg</code><!-- <img src="/ImageGen.ashx?image=comment.jpg"> -->',
    );
  });

  test('rewrites CSS through @import, Sass and CSS modules', async () => {
    const styles = await sized(/^a.*\.css$/);
    for (const width of [40, 42, 44, 46, 48, 52]) expect(styles).toContain(`${css}[${width}x${width / 2}.jpg]`);
  });

  test('rewrites scripts, JSON and imports', async () => {
    const scripts = await sized(/\.js$/);
    for (const name of ['18x9.jpg', '54x27.jpg', '56x56.png', '58x29.jpg', '60x30.jpg', '50x50.png']) {
      expect(scripts.replace(/["'`]/g, '"')).toMatch(
        base === './' ? new RegExp(`new URL\\("(\\./)?\\[${name}\\]", ?import\\.meta\\.url\\)`) : `${page}[${name}]`,
      );
    }
  });

  test('rewrites the public folder, and keeps its encoding', async () => {
    expect(await sized(/^old\/page/)).toBe(`<p>caf\ufffd</p><img src="${old}[62x31.jpg]">`);
    expect(await sized(/^old\/style/)).toContain(`url(${old}[64x32.jpg])`);
    expect(await sized(/webmanifest/)).toContain(`"${page.replace('./', '')}[66x33.jpg]"`);
  });
});

const small = {
  'index.html': `<link rel="stylesheet" href="/a.css"><script type="module" src="/a.js"></script>
    <img src="/ImageGen.ashx?image=other.png&class=thumbnail"><img src="/ImageGen.ashx?image=other.png&width=10">`,
  'a.css': `a { background: url(${url(20)}) }`,
  'a.js': `window.picture = '${url(30)}';`,
};

test('a second build renders nothing, and an edit renders only what uses it', async () => {
  const site = viteSite(small);
  const first = (await site.build()).files();
  const again = await site.build();
  expect(again.log).toContain('4 images (4 cached)');
  expect(again.files()).toEqual(first);

  site.write({ 'src/assets/photo.jpg': await solid(400, 200, 'red').jpeg().toBuffer() });
  const newPhoto = await site.build();
  expect(newPhoto.log).toContain('4 images (2 cached)');
  const renamed = newPhoto.files().filter((name) => !first.includes(name));
  expect(renamed.map((name) => path.extname(name)).sort()).toEqual(['.css', '.jpg', '.jpg', '.js']);

  site.write({ 'config/ImageGen.config': thumbnailConfig(70) });
  const newClass = await site.build();
  expect(newClass.log).toContain('4 images (3 cached)');
  expect(await newClass.withSizes(newClass.read('index.html'))).toContain('[70x70.png]');
});

test('--watch follows an edited photo and config', async () => {
  const site = viteSite(small, { config: 'build: { watch: {} }' });
  const { log, stop } = site.run('build');
  const output = outputIn(path.join(site.root, 'dist'));
  const expectSizes = (...sizes) =>
    vi.waitFor(async () => {
      const all = await output.withSizes(output.readAll());
      for (const size of sizes) expect(all, log()).toContain(size);
      expect(log().trimEnd()).toMatch(/built in.*$/);
      output.expectWhole();
    }, 20_000);

  await expectSizes('[20x10.jpg]', '[30x15.jpg]', '[50x50.png]');
  site.write({ 'src/assets/photo.jpg': await solid(100, 100, 'red').jpeg().toBuffer() });
  await expectSizes('[20x20.jpg]', '[30x30.jpg]', '[50x50.png]');
  site.write({ 'config/ImageGen.config': thumbnailConfig(70) });
  await expectSizes('[20x20.jpg]', '[30x30.jpg]', '[70x70.png]');
  await stop();
});

test('a build that writes nothing gives the files in its result', async () => {
  const plugins = `{ name: 'list', generateBundle: { order: 'post', handler(_, bundle) {
    for (const { fileName, source } of Object.values(bundle)) if (source?.[0] === 0xff) console.log('JPEG', fileName);
  } } }`;
  const { log } = await viteSite(small, { config: 'build: { write: false }', plugins }).build();
  expect(log.match(/^JPEG assets\/photo\./gm)).toHaveLength(2);
});

test('a site without references gets no word from us, and needs no config', async () => {
  const site = viteSite({ 'index.html': '<p>Hello</p>' });
  rmSync(path.join(site.root, 'config'), { recursive: true });
  expect((await site.build()).log).not.toContain('[imagegen]');
});

test('a warm build reads no source and does not load sharp', async () => {
  const plugins = `{ name: 'spy', closeBundle() {
    console.log('sharp loaded:', process.report.getReport().sharedObjects.some((file) => file.includes('sharp')));
  } }`;
  const imports = `import files from 'node:fs/promises'; import { syncBuiltinESMExports } from 'node:module';
    const { readFile } = files;
    files.readFile = (file, ...rest) => (/src.assets/.test(file) && console.log('source read'), readFile(file, ...rest));
    syncBuiltinESMExports();`;
  const site = viteSite(
    { ...small, 'index.html': `${small['index.html']}<ImageGen image="photo.jpg" placeholder="color">` },
    { plugins, imports },
  );
  const cold = (await site.build()).log;
  expect(cold).toMatch(/source read.*sharp loaded: true/s);
  const warm = (await site.build()).log;
  expect(warm).toContain('sharp loaded: false');
  expect(warm).not.toContain('source read');
});

test('{random} draws once for each page, and a build repeats', async () => {
  const pictures = await Promise.all([1, 2, 3, 4, 5, 6].map((side) => solid(side, side, 'red').png().toBuffer()));
  const html = '<img src="/ImageGen.ashx?image=pool/{random}"><ImageGen image="pool/{random}">';
  const files = Object.fromEntries(
    pictures.flatMap((picture, at) => [
      [`src/assets/pool/${at}.png`, picture],
      [`public/${at}.html`, html],
    ]),
  );
  const draws = async () => {
    const built = await viteSite({ ...files, 'index.html': '' }).build();
    return pictures.map((_, at) => [...new Set(built.read(`${at}.html`).match(BUILT_NAME))]);
  };
  const first = await draws();
  expect(first.map((names) => names.length)).toEqual([1, 1, 1, 1, 1, 1]);
  expect(new Set(first.flat()).size).toBeGreaterThan(1);
  expect(await draws()).toEqual(first);
});
