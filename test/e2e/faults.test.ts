import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { digest, filesFor, QUERIES, snapshot } from '../support/fault-site.js';
import { makeFolder } from '../support/folders.ts';
import { astroSite, page, viteSite } from '../support/sites.ts';

const cache = path.join(makeFolder(), 'cache');
const options = `{ cacheDir: ${JSON.stringify(cache)}, onError: process.env.ON_ERROR }`;
const emptyCache = () => rmSync(cache, { recursive: true, force: true });

const injector = { 'inject-faults.js': readFileSync(new URL('../support/inject-faults.js', import.meta.url)) };
const filesOf = (tool) => ({ ...filesFor(tool), ...injector });

const withFaults = (names, env = {}) => ({
  env: {
    NODE_OPTIONS: '--import=./inject-faults.js',
    FAULTS: names,
    FAULT_CACHE: cache,
    ...env,
  },
});

async function prepare(site) {
  emptyCache();
  const first = await site.build();
  first.expectWhole();
  expect(await first.withSizes(first.read('index.html'))).toMatch(/300x150\.jpg.*120x60\.webp.*90x45\.png/s);
  const clean = snapshot(first.folder);
  async function expectClean(how?: { env: object }) {
    const built = await site.build(how);
    expect(snapshot(built.folder)).toEqual(clean);
    return built.log;
  }
  return { ...site, clean, expectClean };
}

const sites = {
  vite: await prepare(viteSite(filesOf('vite'), { options })),
  astro: await prepare(astroSite(filesOf('astro'), { options })),
};
const photo = filesFor('vite')['src/assets/photo.jpg'];

beforeEach(emptyCache);

/** What a failed build leaves must not pass for a site: no page of ours, and no image that is wrong. */
function expectFailed({ code, log, folder }, words, { clean }, files = snapshot(folder)) {
  expect([code, log]).toEqual([1, expect.stringMatching(words)]);
  const { 'old.html': _publicFile, ...left } = files;
  expect(Object.keys(left)).not.toContain('index.html');
  expect(clean).toMatchObject(left);
}

describe.each(['vite', 'astro'])('%s build', (tool) => {
  const site = sites[tool];

  test('a cache that cannot be written, or is full, costs a warning; spoilt entries are rendered again', async () => {
    expect(await site.expectClean(withFaults('read-only-cache'))).toContain('cache cannot be written (EROFS)');
    expect(await site.expectClean(withFaults('full-cache'))).toContain('cache cannot be written (ENOSPC)');
    const extensions = new Set(Object.keys(snapshot(cache)).map((name) => path.extname(name)));
    expect([extensions.has('.entry'), extensions.has('.tmp')]).toEqual([true, false]);
    expect(await site.expectClean(withFaults('spoilt-entries'))).toContain('9 images (0 cached)');
    expect(await site.expectClean()).toContain('9 images (9 cached)');
  });

  test.each([
    ['full-output', /photo\.\w+\.webp cannot be written \(ENOSPC\)/],
    ['encoder-error', /photo\.jpg could not be rendered: .*too large for the WebP format/],
  ])('%s fails it, and the next is clean', async (fault, words) => {
    const failed = await site.tryBuild(withFaults(fault));
    expectFailed(failed, words, site);
    await site.expectClean();
  });

  test('a source that changes fails it, and leaves only images that are true to their names', async () => {
    const failed = await site.tryBuild(withFaults('changed-source'));
    const left = snapshot(failed.folder);
    // Rendering starts before all is planned, so some plans may be of the new picture.
    emptyCache();
    const changed = snapshot((await site.build()).folder);
    site.write({ 'src/assets/photo.jpg': photo });
    expectFailed(failed, /photo\.jpg changed while it was being used/, { clean: { ...changed, ...site.clean } }, left);
    await site.expectClean();
  });
});

test("onError: 'warn' does not excuse an image that fails after its reference was rewritten", async () => {
  const failed = await sites.vite.tryBuild(withFaults('read-only-cache changed-source-late', { ON_ERROR: 'warn' }));
  sites.vite.write({ 'src/assets/photo.jpg': photo });
  expectFailed(failed, /photo\.jpg changed while it was being used/, sites.vite);
});

test('two builds and a dev server share one cache, which the server keeps pruning', async () => {
  const dev = await viteSite(filesOf('vite'), { options: options.replace('{', '{ cacheSize: 3000,') }).dev();
  let isBuilding = true;
  const builds = Promise.all([sites.vite.expectClean(), sites.astro.expectClean()]).finally(() => {
    isBuilding = false;
  });
  async function browse(query) {
    const seen = new Set();
    do {
      const response = await dev.get(`/ImageGen.ashx?${query}&nocache=true`);
      const name = Object.keys(sites.vite.clean).find((each) =>
        each.includes(JSON.parse(response.headers.get('etag'))),
      );
      seen.add(digest(Buffer.from(await response.arrayBuffer())) === sites.vite.clean[name]);
      await new Promise((resolve) => setTimeout(resolve, 40));
    } while (isBuilding);
    expect([...seen], query).toEqual([true]);
  }
  await Promise.all([builds, ...QUERIES.map(browse)]);
  await dev.stop();
  await sites.vite.expectClean();
});

test('half a file that a killed build left is not published, even if the folder is never emptied', async () => {
  const site = viteSite(filesOf('vite'), { options, config: 'build: { emptyOutDir: false }' });
  const killed = await site.tryBuild(withFaults('killed-writing'));
  expect(killed.files().filter((name) => name.endsWith('.tmp'))).not.toEqual([]);
  expect(snapshot((await site.build()).folder)).toEqual(sites.vite.clean);
});

test('under incrementalBuild, a page that a killed build has cached still gets its images', async () => {
  const post = page(
    '<ImageGen image="photo.jpg" width={Astro.params.width} />',
    `export const getStaticPaths = () => process.env.WIDTHS.split(' ').map((width) => ({ params: { width }, cacheKey: width }));`,
  );
  const files = { ...filesOf('astro'), 'src/pages/[width].astro': post };
  const site = astroSite(files, { options, config: 'experimental: { incrementalBuild: true }' });
  await site.build({ env: { WIDTHS: '10' } });
  const killed = await site.tryBuild(withFaults('killed-writing', { WIDTHS: '10 16' }));
  expect([killed.code, killed.log]).toEqual([null, expect.stringMatching(/10\/index\.html \((cached|restored)/)]);
  const next = await site.build({ env: { WIDTHS: '10 16' } });
  next.expectWhole();
  expect(await next.withSizes(next.read('16/index.html'))).toContain('[16x8.jpg]');
});
