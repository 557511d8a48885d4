import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { photo } from '../support/camera.ts';
import { heic } from '../support/heif.ts';
import { mockHost, serve } from '../support/remote.ts';
import { astroSite, outputIn, viteSite } from '../support/sites.ts';
import { widePng } from '../support/sources.ts';

const SHOT = await photo().jpeg().toBuffer();

test("getInfo gives an Astro page a photo's facts, and publishes no import that it alone is given", async () => {
  const withFacts = (script) => `---
    import { getInfo } from 'imagegen/components';
    ${script}
    const [own, named] = [await getInfo(shot, { location: true }), await getInfo('photo.jpg')];
---
    <p>{[own.camera, own.location.longitude, named.width].join()}</p>`;
  const live = await photo().png().toBuffer();
  const built = await astroSite(
    {
      'src/shot.jpg': SHOT,
      'src/live.png': live,
      'src/pages/index.astro': withFacts(`import shot from '../shot.jpg';`),
      'src/pages/live.astro': withFacts(`import shot from '../live.png'; export const prerender = false;`),
    },
    { imports: `import node from '@astrojs/node';`, config: `adapter: node({ mode: 'standalone' })` },
  ).build();
  expect(built.read('client/index.html')).toContain('NIKON D750,151.2,400');
  expect([SHOT, live].flatMap(built.copiesOf).filter((name) => name.startsWith('client/'))).toEqual([]);
});

test('an import gives the facts, and each round of --watch reads them and asks remote hosts again', async () => {
  const mock = await mockHost(serve(await widePng(20)));
  const site = viteSite(
    {
      'shot.jpg': SHOT,
      'src/assets/phone.heic': heic(),
      'main.js': `import info from './shot.jpg?info&imagegen'; console.log(info);`,
      'index.html': `<script type="module" src="/main.js"></script>
        <img src="/ImageGen.ashx?image=${mock.origin}/a.png"><img src="/ImageGen.ashx?image=phone.heic">`,
    },
    { options: `{ remoteDomains: ['${mock.host}'] }`, config: 'build: { watch: {} }' },
  );
  const { log, stop } = site.run('build');
  const output = outputIn(path.join(site.root, 'dist'));
  const expectWords = (...words) =>
    vi.waitFor(async () => {
      const all = await output.withSizes(output.readAll());
      for (const word of words) expect(all, log()).toContain(word);
      expect(log().trimEnd()).toMatch(/built in.*$/);
    }, 20_000);

  await expectWords('NIKON D750', '[20x10.png]', '[128x64.jpg]');
  expect([output.readAll().includes('latitude'), output.copiesOf(SHOT)]).toEqual([false, []]);
  mock.answer = serve(await widePng(30));
  site.write({
    'shot.jpg': await photo()
      .withExif({ IFD0: { Model: 'Another' } })
      .jpeg()
      .toBuffer(),
  });
  await expectWords('Another', '[30x10.png]');
  await stop();
});
