import { afterAll, expect, test } from 'vitest';
import { createEngine } from '../../packages/core/src/index.ts';
import { placeholderBackground } from '../../packages/core/src/plan/placeholder.ts';
import { launchBrowser } from '../support/browser.ts';
import { makeFolder } from '../support/folders.ts';
import { decode, quadrants } from '../support/pictures.ts';

const browser = await launchBrowser();
afterAll(() => browser.close());

test('a blurred placeholder covers its box, smoothly, with no script', async () => {
  const engine = await createEngine({
    root: makeFolder({ 'public/four.png': await quadrants(600, 410).png().toBuffer() }),
  });
  const plan = await (await engine.planSet('image=four.png')).placeholder('blur');
  const style = `background:${placeholderBackground('blur', plan, (await engine.render(plan)).data)}`;

  const page = await browser.newPage({ javaScriptEnabled: false, viewport: { width: 600, height: 410 } });
  await page.setContent(`<body style="margin:0;background:white"><div style="height:410px;${style}"></div>`);
  const image = await decode(await page.screenshot());

  const brightChannels = (x, y) =>
    image
      .at(x, y)
      .slice(0, 3)
      .map((value) => (value > 190 ? 1 : value < 65 ? 0 : 0.5));
  const corners = [brightChannels(0, 0), brightChannels(599, 0), brightChannels(0, 409), brightChannels(599, 409)];
  expect(corners.map((each) => each.join(''))).toEqual(['100', '010', '001', '110']);
  const steps = Array.from({ length: 599 }, (_, x) => Math.abs(image.at(x + 1, 100)[0] - image.at(x, 100)[0]));
  expect(Math.max(...steps)).toBeLessThan(10);
});
