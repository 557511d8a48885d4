import path from 'node:path';
import { expect, test } from 'vitest';
import { runIn } from '../support/command.ts';
import { makeFolder } from '../support/folders.ts';
import { candidatesIn, elementsIn } from '../support/photos.ts';
import { decode, solid } from '../support/pictures.ts';
import { outputIn } from '../support/sites.ts';

test.each([
  ['layers', { layers: [{ bgColor: 'white', left: 0, top: 0, width: '20%', height: '20%' }] }],
  ['a text', { text: 'PROOF', fontColor: 'white' }],
])("a folder's class puts %s on every candidate of a plain picture, however light that was", async (_, mark) => {
  const root = makeFolder({
    'imagegen.config.mjs': `export default ${JSON.stringify({ classes: { proof: { folder: '/proofs', ...mark } } })};`,
    'site/proofs/a.webp': await solid(600, 400, 'black').webp({ lossless: true }).toBuffer(),
    'site/index.html': '<img src="/proofs/a.webp">',
  });
  expect(await runIn(root, 'rewrite', 'site', '--optimize')).toMatchObject({ code: 0, stderr: '' });
  const site = outputIn(path.join(root, 'site'));
  const [{ src, srcset }] = elementsIn(site.read('index.html'));
  for (const address of [src, ...candidatesIn(srcset).map(([each]) => each)]) {
    const { data } = await decode(path.join(site.folder, address));
    expect(
      data.some((value, at) => at % 4 === 0 && value > 200),
      address,
    ).toBe(true);
  }
});
