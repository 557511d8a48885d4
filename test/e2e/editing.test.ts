import { readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { solid } from '../support/pictures.ts';
import { astroSite, page, thumbnailConfig, url, viteSite } from '../support/sites.ts';
import { openTab } from '../support/tab.ts';

const fontFile = (style: string) =>
  readFileSync(new URL(import.meta.resolve(`@expo-google-fonts/arimo/${style}/Arimo_${style}.ttf`)));

const body = `<head><link rel="icon" href="data:,"></head><img src="${url(100)}">
  <ImageGen image="other.png" class="thumbnail" overlay="mark.png" /><ImageGen text="Wide words" font="words.ttf" />`;
const files = {
  'src/assets/mark.png': await solid(80, 80, 'red').png().toBuffer(),
  'src/assets/words.ttf': fontFile('400Regular'),
};
const sites = {
  Vite: () => viteSite({ ...files, 'index.html': body }),
  Astro: () => astroSite({ ...files, 'src/pages/index.astro': page(`<html>${body}</html>`) }),
};

describe.each(['Vite', 'Astro'])("in %s's dev server", (tool) => {
  async function open() {
    const site = sites[tool]();
    const tab = await openTab();
    const connected = tab.page.waitForEvent('console', (message) => message.text().includes('connected'));
    await tab.page.goto((await site.dev()).origin);
    await connected;
    return { site, ...tab, words: (await tab.sizes())[2] };
  }

  test('a saved photo, config, overlay or font shows by itself', async () => {
    const { site, page: tab, sizes, expectSizes, words, faults } = await open();
    await expectSizes(['100x50', '50x50', words]);

    site.write({ 'src/assets/photo.jpg': await solid(400, 400, 'red').jpeg().toBuffer() });
    await expectSizes(['100x100', '50x50', words]);

    site.write({ 'config/ImageGen.config': thumbnailConfig(70) });
    await expectSizes(['100x100', '70x70', words]);

    site.write({ 'src/assets/mark.png': await solid(80, 80, 'blue').png().toBuffer() });
    const middle = (image) => {
      const context = new OffscreenCanvas(70, 70).getContext('2d');
      context.drawImage(image, 0, 0);
      return [...context.getImageData(35, 35, 1, 1).data];
    };
    await vi.waitFor(async () => expect(await tab.$eval('.thumbnail', middle)).toEqual([0, 0, 255, 255]), 30_000);

    site.write({ 'src/assets/words.ttf': fontFile('700Bold') });
    await vi.waitFor(async () => expect(parseInt((await sizes())[2], 10)).toBeGreaterThan(parseInt(words, 10)), 30_000);
    expect(faults).toEqual([]);
  });

  test('a config error shows in the overlay, and mending it recovers', async () => {
    const { site, page: tab, expectSizes, words } = await open();
    const expectOverlay = () => tab.locator('vite-error-overlay').getByText('not valid XML').first().waitFor();

    site.write({
      'config/ImageGen.config': '<ImageGenConfiguration>\n<Class Name="a"></Clas>\n</ImageGenConfiguration>',
    });
    await expectOverlay();
    await tab.reload();
    await expectOverlay();

    site.write({ 'config/ImageGen.config': thumbnailConfig(70) });
    await expectSizes(['100x50', '70x70', words]);
    expect(await tab.locator('vite-error-overlay').count()).toBe(0);
  });
});
