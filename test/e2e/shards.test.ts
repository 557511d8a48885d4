import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { solid } from '../support/pictures.ts';
import { freePort } from '../support/ports.ts';
import { startRedis } from '../support/redis.ts';
import { astroSite, page, start, viteSite } from '../support/sites.ts';

const PHOTOS = 9;
const names = Array.from({ length: PHOTOS }, (_, at) => `photo-${at}.jpg`);
const photos = Object.fromEntries(
  await Promise.all(
    names.map(async (name, at) => [
      `src/assets/${name}`,
      await solid(200, 100 + at, 'olive')
        .jpeg()
        .toBuffer(),
    ]),
  ),
);
const tags = names
  .map((name) => `<ImageGen image="${name}" widths="50,100" /><ImageGen image="${name}" class="thumbnail" />`)
  .join('');
const files = { ...photos, 'public/robots.txt': '' };
const makers = {
  Vite: (setup) => viteSite({ ...files, 'index.html': tags }, setup),
  Astro: (setup) => astroSite({ ...files, 'src/pages/index.astro': page(tags) }, setup),
};

const withRedis = (port: number, more = '') => ({
  imports: `import { createStorage } from 'unstorage'; import redis from 'unstorage/drivers/redis';`,
  options: `{ store: createStorage({ driver: redis({ host: '127.0.0.1', port: ${port} }) }), ${more} }`,
});
const bytesOf = ({ folder, files: list }) =>
  Object.fromEntries(list().map((name) => [name, readFileSync(path.join(folder, name), 'base64')]));

describe.each(['Vite', 'Astro'])('%s with Redis as the store', (tool) => {
  test('three shards render each photo once between them, and the final build equals a single one', {
    timeout: 180_000,
  }, async () => {
    const { port } = await startRedis();
    // Each site is a machine with a checkout and a cache of its own.
    const shards = await Promise.all(
      [1, 2, 3].map((index) => makers[tool](withRedis(port)).build({ env: { IMAGEGEN_SHARD: `${index}/3` } })),
    );
    const counts = shards.map(({ log }) => Number(/(\d+) images? \(0 cached\)/.exec(log)[1]));
    expect(counts.reduce((sum, count) => sum + count)).toBe(3 * PHOTOS);
    expect(counts.map((count) => count % 3)).toEqual([0, 0, 0]);
    for (const shard of shards) {
      expect(shard.log).toMatch(/This build is partial.*They are in the store/);
      expect(shard.files()).toEqual([]);
    }

    const final = await makers[tool](withRedis(port)).build();
    expect(final.log).toContain(`${3 * PHOTOS} images (${3 * PHOTOS} cached)`);
    expect(bytesOf(final)).toEqual(bytesOf(await makers[tool]().build()));
  });

  test('a store that is down costs a warning, not the build', async () => {
    const { port, stop } = await startRedis();
    await stop();
    const built = await makers[tool](withRedis(port, 'limits: { storeSeconds: 1 }')).build();
    expect(built.log.match(/The store is not working/g)).toHaveLength(1);
    built.expectWhole();
    expect(built.images()).toHaveLength(3 * PHOTOS);
  });
});

test('a shard says when its images have not reached the store', async () => {
  const { log } = await makers.Vite(withRedis(await freePort(), `shard: '1/1', limits: { storeSeconds: 1 }`)).build();
  expect(log).toContain('Not all of them reached the store');
});

test('the command ends although the store has a connection', async () => {
  const { imports, options } = withRedis((await startRedis()).port);
  const { root } = viteSite({ 'imagegen.config.js': `${imports} export default ${options};` });
  const command = (...args) => start(path.join(import.meta.dirname, '../../dist/bin.js'), args, root);
  expect(await command('render', 'image=photo.jpg&width=20').closed).toBe(0);

  const { child, closed, log } = command('serve', '--port', '0');
  const [address] = await vi.waitUntil(() => /http:\S+/.exec(log()), 30_000);
  expect((await fetch(`${address}?image=photo.jpg&width=30`)).status).toBe(200);
  child.kill('SIGTERM');
  expect(await closed).toBe(0);
});

test('a shard without a store is refused', async () => {
  const { code, log } = await makers.Vite({ options: `{ shard: '1/2' }` }).tryBuild();
  expect([code, log]).toEqual([1, expect.stringContaining('A shard renders into the store, and there is none.')]);
});
