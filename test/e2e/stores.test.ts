import { buffer } from 'node:stream/consumers';
import { createStorage } from 'unstorage';
import fsDriver from 'unstorage/drivers/fs';
import httpDriver from 'unstorage/drivers/http';
import redisDriver from 'unstorage/drivers/redis';
import s3Driver from 'unstorage/drivers/s3';
import { createStorageServer } from 'unstorage/server';
import { expect, test } from 'vitest';
import { makeFolder } from '../support/folders.ts';
import { startRedis } from '../support/redis.ts';
import { listen } from '../support/servers.ts';
import { noise, siteWith } from '../support/sources.ts';

/** As much of S3 as the driver uses for single objects. */
function bucket() {
  const objects = new Map();
  return async (request, response) => {
    if (request.method === 'PUT') objects.set(request.url, await buffer(request));
    response
      .writeHead(objects.has(request.url) ? 200 : 404)
      .end(request.method === 'GET' ? objects.get(request.url) : '');
  };
}

const S3 = { bucket: 'images', region: 'test', accessKeyId: 'test', secretAccessKey: 'test' };
const drivers = {
  fs: async () => [fsDriver, { base: makeFolder() }],
  Redis: async () => [redisDriver, { host: '127.0.0.1', port: (await startRedis()).port }],
  HTTP: async () => [httpDriver, { base: (await listen(createStorageServer(createStorage()).handle)).origin }],
  S3: async () => [s3Driver, { ...S3, endpoint: (await listen(bucket())).origin }],
};
const files = { 'public/x.png': await noise(40, 40).png().toBuffer() };

async function renderWith(driver) {
  const { engine, render } = await siteWith(files, { store: createStorage({ driver }) });
  const { data, wasCached } = await render('image=x.png&width=20');
  await engine.close();
  return { data, wasCached, codes: engine.standingWarnings().map(({ code }) => code) };
}

test.each(Object.keys(drivers))("two machines share a result through unstorage's %s driver", async (name) => {
  const [driver, options] = await drivers[name]();
  const first = await renderWith(driver(options));
  expect(first).toMatchObject({ wasCached: false, codes: [] });
  expect(await renderWith(driver(options))).toEqual({ ...first, wasCached: true });
});

test('an HTTP store that refuses is an outage, not a miss', async () => {
  const { origin } = await listen((_request, response) => response.writeHead(403).end());
  expect((await renderWith(httpDriver({ base: origin }))).codes).toEqual(['store-unavailable']);
});
