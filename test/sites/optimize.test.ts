import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { BIN, runIn } from '../support/command.ts';
import { snapshot } from '../support/fault-site.js';
import { makeFolder } from '../support/folders.ts';
import { candidatesIn, elementsIn, grainy, heavyJpeg } from '../support/photos.ts';
import { solid } from '../support/pictures.ts';
import { outputIn, viteSite } from '../support/sites.ts';

const HEAVY = await heavyJpeg(600, 400);

describe('imagegen rewrite --optimize', () => {
  const left = [
    '<img src="/a.jpg" data-imagegen="off">',
    '<img src="/a.jpg?own" srcset="/a.jpg 2x">',
    '<picture><img src="/a.jpg?in"></picture>',
    '<astro-island><p><img src="/a.jpg?island"></p></astro-island>',
    `<img src="/a.jpg?rollover" onmouseover="this.src='/b.jpg'">`,
    '<img src="/a.jpg?w=100">',
    '<img src="/logo.svg">',
    '<img src="https://other.example/a.jpg">',
    '<img src="/gone.jpg">',
    '<img src="/half.jpg">',
    '<img src="/lean.webp">',
    '<img src="/cut/b.jpg">',
    '<img src="/turned.webp">',
    '<meta property="og:image" content="/a.jpg"><link rel="preload" as="image" href="/a.jpg"><a href="/a.jpg"></a>',
  ];
  const policy = `<meta http-equiv="Content-Security-Policy" content="img-src 'self'; style-src 'self'">`;
  let root: string;
  let site: ReturnType<typeof outputIn>;
  let run: SpawnSyncReturns<string>;
  beforeAll(async () => {
    root = makeFolder({
      'imagegen.config.mjs': `export default { classes: { default: { width: 10 }, cut: { folder: '/cut', width: 50, height: 50, crop: 'resize' } } };`,
      'site/a.jpg': HEAVY,
      'site/cut/b.jpg': HEAVY,
      'site/my photos/é.jpg': await heavyJpeg(300, 300),
      'site/half.jpg': HEAVY.subarray(0, 20_000),
      'site/lean.webp': await solid(20, 20, 'red').webp({ lossless: true }).toBuffer(),
      'site/turned.webp': await (await grainy(600, 400))
        .withMetadata({ orientation: 6 })
        .webp({ lossless: true })
        .toBuffer(),
      'site/left.html': left.join('\n'),
      'site/feed.xml': '<?xml version="1.0"?><rss><description>&lt;img src="/a.jpg"&gt;</description></rss>',
      'site/app.html': '<div id="__next"><img src="/a.jpg?next"></div>',
      'site/style.css': 'img { max-width: 100% }',
      'site/news/index.html': `<!doctype html><head><meta charset="utf-8"><title>A <b></title>${policy}<link rel="stylesheet" href="../style.css"></head>
        <img src="/a.jpg" width="60"><img src="../a.jpg?v=2" alt="é"><img src="../my%20photos/%C3%A9.jpg" height="150"><img src="/a.jpg" loading="eager" sizes="50vw">`,
    });
    site = outputIn(path.join(root, 'site'));
    run = spawnSync(process.execPath, [BIN, 'rewrite', 'site', '--optimize', '--strict'], {
      cwd: root,
      encoding: 'utf8',
    });
  });

  test('a plain picture gets a srcset and its size, and loads lazily past the first screen', async () => {
    const images = elementsIn(await site.withSizes(site.read('news/index.html')));
    expect(images.map(({ srcset: _srcset, ...others }) => others)).toEqual([
      {
        src: '/assets/[180x120.webp]',
        width: '60',
        height: '40',
        sizes: '(min-width: 60px) 60px, 100vw',
        'data-imagegen': '600x400 h',
      },
      {
        src: '/assets/[600x400.webp]',
        width: '600',
        height: '400',
        sizes: '(min-width: 600px) 600px, 100vw',
        alt: 'é',
        'data-imagegen': '600x400 w h',
      },
      {
        src: '/assets/[300x300.webp]',
        width: '150',
        height: '150',
        loading: 'lazy',
        sizes: '150px',
        'data-imagegen': '300x300 w',
      },
      {
        src: '/assets/[600x400.webp]',
        width: '600',
        height: '400',
        loading: 'eager',
        sizes: '50vw',
        'data-imagegen': '600x400 w h',
      },
    ]);
    expect(candidatesIn(images[1].srcset).map(([, descriptor]) => descriptor)).toEqual([
      '200w',
      '320w',
      '440w',
      '600w',
    ]);
  });

  test("its CSS comes before the site's, and the page's policy allows it", () => {
    const html = site.read('news/index.html');
    const styles = [...html.matchAll(/<style data-imagegen="">(.*?)<\/style>/g)].map(([, css]) => css);
    expect(html).toMatch(/^<!doctype html><head><meta charset="utf-8"><title>A <b><\/title><style /);
    const hashes = styles.map((css) => ` 'sha256-${createHash('sha256').update(css).digest('base64')}'`);
    expect(html).toContain(`content="img-src 'self'; style-src 'self'${hashes.join('')}"`);
  });

  test('all else stays as written, with at most a warning, and the summary says why', () => {
    expect([site.read('left.html'), site.read('app.html')]).toEqual([
      left.join('\n'),
      '<div id="__next"><img src="/a.jpg?next"></div>',
    ]);
    expect(site.read('feed.xml')).toContain('src="/a.jpg"');
    expect([run.status, run.stderr.match(/left\.html:\d+/g)]).toEqual([0, ['left.html:9', 'left.html:10']]);
    expect(run.stdout).toContain(
      'optimize took 2 pictures, and left 14 (2 already responsive, 2 missing or unreadable, 2 no raster file of the site, 3 not to be improved, 1 on a host that is not listed, 1 opted out, 3 run by a script)',
    );
  });

  test('a second run changes nothing', async () => {
    const before = snapshot(site.folder);
    expect((await runIn(root, 'rewrite', 'site', '--optimize')).stdout).toContain('Rewrote 0 files.');
    expect(snapshot(site.folder)).toEqual(before);
  });
});

test('a picture that is drawn under a pixel wide is taken', async () => {
  const root = makeFolder({
    'site/a.jpg': await heavyJpeg(40, 2000),
    'site/index.html': '<img src="/a.jpg" height="10">',
  });
  expect((await runIn(root, 'rewrite', 'site', '--optimize')).stdout).toContain('optimize took 1 picture');
});

test('in Vite, public files and assets are taken, in dev as in a build, and the public folder stays whole', async () => {
  const site = viteSite(
    {
      'src/hero.jpg': await heavyJpeg(500, 400),
      'public/upload.jpg': HEAVY,
      'public/old.html': '<img src="upload.jpg">',
      'index.html':
        '<!doctype html><html><head></head><body><img src="./src/hero.jpg"><img src="/upload.jpg"></body></html>',
    },
    { options: '{ optimize: true }', config: `base: '/blog/'` },
  );
  const built = await site.build();
  const sizesIn = (html, sizeAt) =>
    Promise.all(
      elementsIn(html).map(({ srcset }) => Promise.all(candidatesIn(srcset).map(([address]) => sizeAt(address)))),
    );
  const inBuild = (name) => sizesIn(built.read(name), (address) => built.sizeAt(address.replace('/blog', '')));
  const expected = [
    ['200x160', '320x256', '440x352', '500x400'],
    ['200x133', '320x213', '440x293', '600x400'],
  ];
  expect([await inBuild('index.html'), await inBuild('old.html')]).toEqual([expected, expected.slice(1)]);
  expect(built.files().filter((name) => name.endsWith('.jpg'))).toEqual(['upload.jpg']);

  const server = await site.dev();
  expect(await sizesIn(await server.text('/blog/'), server.sizeAt)).toEqual(expected);
  await server.stop();
});

test("a page gets the layouts' CSS when a tag has a layout, also one in a script, and otherwise none", async () => {
  const pageWith = async (files) =>
    (
      await viteSite({ 'index.html': '<script type="module" src="/a.jsx"></script>', 'a.jsx': '', ...files }).build()
    ).read('index.html');
  expect(await pageWith({ 'index.html': '<ImageGen image="photo.jpg" layout="fixed" width="20">' })).toMatch(
    /^<style data-imagegen/,
  );
  const jsx = (props) => ({
    'a.jsx': `/** @jsxRuntime classic */ window.a = <ImageGen image="photo.jpg" ${props} />;`,
  });
  expect(await pageWith(jsx('layout="constrained"'))).toContain('<style data-imagegen');
  expect(await pageWith(jsx('width={20}'))).not.toContain('<style');
});
