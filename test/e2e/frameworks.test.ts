import { expect, test, vi } from 'vitest';
import { app, islands, withFrameworks, withReact } from '../support/components.ts';
import { astroSite, viteSite } from '../support/sites.ts';
import { openTab, serve } from '../support/tab.ts';

const ofWidths = (...widths: number[]) => widths.map((width) => `${width}x${width / 2}`);

test.each(['dev', 'a build with a relative base'])('JSX, Vue and Svelte show every picture in %s', async (mode) => {
  const site = viteSite(app, { ...withFrameworks, config: `base: './'` });
  const address =
    mode === 'dev' ? (await site.dev()).origin : `${await serve((await site.build()).folder, '/a/b/')}/a/b/`;
  const { page, faults, expectSizes } = await openTab();
  await page.goto(address);
  await expectSizes(ofWidths(10, 12, 14, 20, 22, 24, 30, 32, 34));
  expect(await page.$$eval('img.round', (all) => all.map(({ alt }) => alt))).toEqual([
    'dynamic0',
    'dynamic',
    'dynamic',
  ]);
  await page.waitForLoadState('networkidle');
  expect(faults).toEqual([]);
});

test.each(['dev', 'a build'])('islands hydrate without a mismatch in %s', async (mode) => {
  const site = astroSite(islands, withReact);
  const address = mode === 'dev' ? (await site.dev()).origin : await serve((await site.build()).folder);
  const { page, faults, expectSizes } = await openTab();
  await page.goto(address);
  await vi.waitFor(async () => {
    await page.click('img[alt^="hydrated"]');
    expect(await page.locator('img[alt="hydrated1"]').count()).toBe(1);
  }, 30_000);
  await expectSizes(ofWidths(10, 12, 40, 14, 10, 12, 42, 14));
  expect(faults).toEqual([]);
});
