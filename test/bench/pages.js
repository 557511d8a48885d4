import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { preview } from 'vite';
import { launchBrowser } from '../support/browser.ts';
import { describeRuns, measureInTurn, ratioOf } from './measure.js';
import { OURS } from './sites.js';
import { PAGES, theme } from './theme.js';

const SCREENS = [
  { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2 },
  { viewport: { width: 1440, height: 900 }, deviceScaleFactor: 1 },
];

const sum = (values) => values.reduce((total, each) => total + each, 0);
const kB = (bytes) => `${Math.round(bytes / 1000)} kB`;

function distBytes({ root }) {
  const folder = path.join(root, 'dist');
  const stats = readdirSync(folder, { recursive: true }).map((name) => statSync(path.join(folder, name)));
  return sum(stats.filter((each) => each.isFile()).map(({ size }) => size));
}

/** One visit with an empty cache, scrolled to the end. */
async function visit(browser, screen, address) {
  const page = await browser.newPage(screen);
  const bodies = [];
  page.on('response', (response) => response.request().resourceType() === 'image' && bodies.push(response.body()));
  await page.goto(address);
  const boxes = await page.evaluate(async () => {
    for (const image of document.images) {
      image.scrollIntoView();
      while (!image.complete || !image.currentSrc) await new Promise((resolve) => setTimeout(resolve, 10));
      await image.decode();
    }
    return [...document.images].map(({ x, y, width, height }) => [x, y, width, height]);
  });
  const bytes = sum((await Promise.all(bodies)).map(({ length }) => length));
  await page.close();
  return { bytes, boxes };
}

/** For each screen, what all the pages load. */
async function visits(browser, { root }) {
  const server = await preview({ root, configFile: false, appType: 'mpa', preview: { host: '127.0.0.1', port: 0 } });
  const results = [];
  for (const screen of SCREENS) {
    const pages = [];
    for (const page of PAGES)
      pages.push(await visit(browser, screen, new URL(page, server.resolvedUrls.local[0]).href));
    results.push({ bytes: sum(pages.map(({ bytes }) => bytes)), boxes: pages.flatMap(({ boxes }) => boxes) });
  }
  await server.close();
  return results;
}

export async function run({ rounds = 3 }) {
  const make = await theme();
  const sites = {
    'as it is': make('theme', '', ''),
    "Astro's layout": make('theme-layout', '', `image: { layout: 'constrained', responsiveStyles: true }`),
    optimize: make('theme-ours', OURS.astro, 'integrations: [plugin({ optimize: true })]'),
  };
  console.log(`A theme for astro:assets, of ${PAGES.length} pages: cold builds are medians of ${rounds} rounds.`);
  const runs = measureInTurn(sites, rounds);
  const warm = measureInTurn(sites, rounds, { isCold: false });
  const browser = await launchBrowser();
  let before;
  for (const [name, site] of Object.entries(sites)) {
    const loads = await visits(browser, site);
    before ??= loads;
    console.log(`  ${name}`);
    for (const [index, { bytes, boxes }] of loads.entries()) {
      const [{ viewport, deviceScaleFactor }, was] = [SCREENS[index], before[index]];
      const moved = boxes.filter((box, at) => box.some((value, side) => Math.abs(value - was.boxes[at][side]) > 1));
      const figures = `${kB(bytes)}, ratio ${(bytes / was.bytes).toFixed(2)}, ${moved.length} of ${boxes.length} boxes changed`;
      console.log(`    ${viewport.width} px at ${deviceScaleFactor}x: ${figures}`);
    }
    const time = (all) => `${describeRuns(all[name])}, ratio ${ratioOf(all[name], all['as it is'], 'wall').toFixed(2)}`;
    console.log(`    dist ${kB(distBytes(site))}; cold ${time(runs)}; warm ${time(warm)}`);
  }
  await browser.close();
}
