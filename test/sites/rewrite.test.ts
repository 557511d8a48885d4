import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync, gzipSync, zstdCompressSync, zstdDecompressSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { BIN, jsonIn, runIn } from '../support/command.ts';
import { snapshot } from '../support/fault-site.js';
import { makeFolder, writeFiles } from '../support/folders.ts';
import { solid } from '../support/pictures.ts';
import { outputIn, PHOTO, start, thumbnailConfig, url } from '../support/sites.ts';

const ELEVENTY = path.join(import.meta.dirname, '../../node_modules/@11ty/eleventy/cmd.cjs');

const siteWith = (files) => {
  const root = makeFolder({ 'src/assets/photo.jpg': PHOTO, 'config/ImageGen.config': thumbnailConfig(), ...files });
  return {
    root,
    ...outputIn(path.join(root, '_site')),
    rewrite: (...flags) => runIn(root, 'rewrite', '_site', ...flags),
  };
};

test('it does the whole job on a site by Eleventy, and a second run changes nothing', async () => {
  const site = siteWith({
    'eleventy.config.mjs': `export default (config) => { config.addPassthroughCopy({ static: '/' }); };`,
    'static/media/upload.png': await solid(80, 80, 'red').png().toBuffer(),
    'static/style.css': `a { background: url(${url(10)}) }`,
    'index.njk': `{% for width in [20, 30] %}<img src="${url('{{ width }}')}">{% endfor %}`,
    'posts/one.md': `![](/ImageGen.ashx?image=/media/upload.png&width=40)\n\n<ImageGen image="photo.jpg" class="thumbnail" alt="A">\n\n\`${url(1)}\``,
  });
  execFileSync(process.execPath, [ELEVENTY, '--quiet'], { cwd: site.root });
  const flags = ['--base', 'blog', '--assets-dir', 'img/built'];
  const first = await site.rewrite(...flags);
  expect([first.code, first.stdout, first.stderr]).toEqual([
    0,
    expect.stringMatching(/^5 images \(0 cached\), .*\nRewrote 3 files\.\n$/),
    '',
  ]);
  site.expectWhole();
  const all = await site.withSizes(site.readAll());
  for (const name of ['10x5.jpg', '20x10.jpg', '30x15.jpg', '40x40.png', '50x50.jpg'])
    expect(all).toContain(`/blog/img/built/[${name}]`);
  expect([site.copiesOf(PHOTO), site.files()]).toEqual([[], expect.arrayContaining(['media/upload.png'])]);

  const before = [snapshot(site.folder), statSync(path.join(site.folder, 'index.html')).mtimeMs];
  expect(await site.rewrite(...flags)).toEqual({ code: 0, stdout: 'Rewrote 0 files.\n', stderr: '' });
  expect([snapshot(site.folder), statSync(path.join(site.folder, 'index.html')).mtimeMs]).toEqual(before);
});

test('a saved site in Windows-1252 keeps every other byte, and gets relative URLs', async () => {
  const page = (src) =>
    Buffer.from(
      `<!-- saved -->\r\n<html><meta charset="windows-1252"><p>\x80 \x93caf\xe9\x94</p><IMG SRC="${src}">`,
      'latin1',
    );
  const site = siteWith({
    '_site/media/café.jpg': PHOTO,
    '_site/news/default.aspx': page('../umbraco/ImageGen.ashx?image=/media/caf\xe9.jpg&amp;width=20'),
  });
  const file = path.join(site.folder, 'news/default.aspx');
  chmodSync(file, 0o640);
  const { code, report } = await jsonIn(site.root, 'rewrite', '_site', '--base', './');
  expect([code, report]).toEqual([
    0,
    { folder: site.folder, files: [file], images: 1, cached: 0, warnings: [], errors: [] },
  ]);
  const [image] = site.images();
  expect([readFileSync(file), statSync(file).mode & 0o777, await site.sizeAt(image)]).toEqual([
    page(`../${image}`),
    0o640,
    '20x10',
  ]);
});

test('hashes of what it changes are renewed, and so are compressed copies', async () => {
  const hashOf = (text) => `sha256-${createHash('sha256').update(text).digest('base64')}`;
  const css = `a { background: url(${url(10)}) }`;
  const html = (text) => `<link rel="stylesheet" href="/a.css" integrity="${text}">`;
  const old = html(hashOf(css).replaceAll('+', '&#43;'));
  const site = siteWith({ '_site/a.css': css, '_site/index.html': old, '_site/index.html.gz': gzipSync(old) });
  expect((await site.rewrite()).code).toBe(0);
  const renewed = html(hashOf(site.read('a.css')));
  expect(renewed).not.toBe(html(hashOf(css)));
  expect([
    site.read('index.html'),
    gunzipSync(readFileSync(path.join(site.folder, 'index.html.gz'))).toString(),
  ]).toEqual([renewed, renewed]);
});

test("it renews a hash in a host's headers, and takes the files of a saved site under any name", async () => {
  const hashOf = (text) => `sha256-${createHash('sha256').update(text).digest('base64')}`;
  const css = `a { background: url(${url(10)}) }`;
  const site = siteWith({
    '_site/_headers': `/*\n  Content-Security-Policy: style-src '${hashOf(css)}'`,
    '_site/index.html': `<style>${css}</style>`,
    '_site/a.css@v=3': css,
    '_site/a.css.zst': zstdCompressSync(css),
    '_site/part.aspx': `<img src="${url(10)}">`,
  });
  expect((await site.rewrite()).code).toBe(0);
  const renewed = site.read('a.css@v=3');
  expect(renewed + site.read('part.aspx')).not.toContain('ashx');
  expect(site.read('_headers')).toContain(hashOf(renewed));
  expect(zstdDecompressSync(readFileSync(path.join(site.folder, 'a.css.zst'))).toString()).toBe(renewed);
});

test('a bad reference changes no page, and a kill leaves none that names a missing file', async () => {
  const pages = {
    '_site/a.html': `<img src="${url(20)}">`,
    '_site/b.html': `\n<img src="/ImageGen.ashx?image=late.jpg&width=30">`,
  };
  const site = siteWith({
    ...pages,
    'inject-faults.js': readFileSync(new URL('../support/inject-faults.js', import.meta.url)),
  });
  const untouched = snapshot(site.folder);
  const failed = await site.rewrite();
  expect([failed.code, failed.stderr]).toEqual([
    1,
    expect.stringContaining('\n  _site/b.html:2  File not found: late.jpg\n'),
  ]);
  expect(snapshot(site.folder)).toEqual(untouched);

  writeFiles(site.root, { 'src/assets/late.jpg': PHOTO });
  const env = {
    NODE_OPTIONS: '--import=./inject-faults.js',
    FAULTS: 'killed-writing',
    FAULT_CACHE: path.join(site.root, 'node_modules'),
  };
  expect(await start(BIN, ['rewrite', '_site'], site.root, env).closed).toBe(null);
  expect(snapshot(site.folder)).toMatchObject(untouched);
  expect((await site.rewrite()).code).toBe(0);
  site.expectWhole();
  expect(site.files()).toHaveLength(4);
});

test('it writes through no link that leaves the folder, and its audit says so', async () => {
  const page = `<img src="${url(20)}">`;
  const site = siteWith({ 'source.html': page, '_site/lost.html': '<img src="/assets/gone.0123456789abcdef.jpg">' });
  symlinkSync(path.join(site.root, 'source.html'), path.join(site.folder, 'linked.html'));
  const { code, stderr } = await site.rewrite();
  expect([code, site.read('../source.html')]).toEqual([1, page]);
  expect(stderr).toMatch(
    /_site\/linked\.html:1 .*is not rewritten.*_site\/lost\.html:1 {2}Nothing in this build makes/s,
  );
});

test.each([[[]], [['nowhere']], [['.', '--assets-dir', '../out']], [['.', '--base', '../x']]])(
  'rewrite %j is a usage error',
  async (args) => {
    expect((await runIn(makeFolder(), 'rewrite', ...args)).code).toBe(2);
  },
);
