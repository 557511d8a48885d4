import assert from 'node:assert/strict';
import path from 'node:path';
import sharp from 'sharp';
import { describeRatios, describeRuns, imagesOf, measureBuild, measureInTurn } from './measure.js';
import { photos, WORK } from './photos.js';
import { astroSite, galleries, OURS } from './sites.js';

const [FEW, MANY] = [24, 240];
const [PAGES, PER_PAGE, SMALL_PHOTOS, OPEN_FILES] = [2000, 5, 100, 256];

async function tenfold(rounds) {
  console.log(`A cold JPEG gallery of ${FEW} photos, then of ${MANY}: medians of ${rounds} rounds.`);
  for (const name of ['imagegen/vite', 'imagegen/astro']) {
    const runs = [];
    for (const count of [FEW, MANY]) {
      const site = galleries[name](await photos(count), { format: 'jpeg', hasSet: true });
      runs.push(measureInTurn({ site }, rounds).site);
    }
    console.log(`  ${name}: ${runs.map(describeRuns).join('; ')}. Ratios: ${describeRatios(runs[1], runs[0])}`);
  }
}

async function manyPages() {
  const originals = await photos(SMALL_PHOTOS);
  const small = originals.map((_, index) => path.join(WORK, `small-${index}.jpg`));
  for (const [index, file] of small.entries()) await sharp(originals[index]).resize(400).toFile(file);
  const site = astroSite('many-pages', small, OURS.astro, {
    'src/pages/[page].astro': `---
import { ImageGen } from 'imagegen/components';
export const getStaticPaths = () => Array.from({ length: ${PAGES} }, (_, page) => ({ params: { page: String(page) } }));
const page = Number(Astro.params.page);
const first = 40 + ${PER_PAGE} * Math.floor(page / ${SMALL_PHOTOS});
---
{Array.from({ length: ${PER_PAGE} }, (_, index) => <ImageGen image={\`small-\${page % ${SMALL_PHOTOS}}.jpg\`} width={first + index} />)}`,
  });
  console.log(`${PAGES * PER_PAGE} small variants on ${PAGES} Astro pages, under ulimit -n ${OPEN_FILES}.`);
  for (const isCold of [true, false]) {
    const figures = measureBuild(site, { isCold, openFiles: OPEN_FILES });
    assert.equal(imagesOf(site).count, PAGES * PER_PAGE);
    console.log(`  ${isCold ? 'cold' : 'warm'}: ${describeRuns([figures])}`);
  }
}

export async function run({ rounds = 3 }) {
  await tenfold(rounds);
  await manyPages();
}
