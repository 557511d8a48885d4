import { expect, test } from 'vitest';
import { screenshot } from '../support/scenes.ts';
import { url, viteSite } from '../support/sites.ts';

test('pictures are rendered while the bundler works, count as new, and are written only if named', async () => {
  // It holds the bundler until both are in the cache.
  const plugins = `{ name: 'slow', async buildEnd() {
    while (fs.readdirSync('node_modules/.cache/imagegen').filter((name) => name.endsWith('.entry')).length < 2) await setTimeout(20);
  } }`;
  const built = await viteSite(
    {
      'index.html': `<img src="${url(20)}"><script type="module" src="/a.js"></script>`,
      'a.js': `import unused from './src/assets/photo.jpg?width=30&imagegen';`,
    },
    { imports: `import fs from 'node:fs'; import { setTimeout } from 'node:timers/promises';`, plugins },
  ).build();
  expect(await Promise.all(built.images().map(built.sizeAt))).toEqual(['20x10']);
  expect(built.log).toContain('1 image (0 cached)');
});

test('the summary counts what stays heavier than its source, also from the cache, and names the way out', async () => {
  const site = viteSite({
    'src/assets/marks.png': await screenshot(240, 160).png({ colours: 4 }).toBuffer(),
    'index.html': `<img src="${url(20)}"><img src="/ImageGen.ashx?image=marks.png&width=200">`,
  });
  for (const { log } of [await site.build(), await site.build()]) {
    expect(log).toContain('Heavier than the source: 1 image, of marks.png. Give format=webp');
  }
});
