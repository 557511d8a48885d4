import assert from 'node:assert/strict';
import { describeRatios, describeRuns, imagesOf, measureInTurn } from './measure.js';
import { photos } from './photos.js';
import { galleries, WIDTHS } from './sites.js';

const PHOTOS = 24;

const workloads = [
  { title: 'JPEG gallery', format: 'jpeg', hasSet: true, isAlsoWarm: true },
  { title: 'WebP gallery', format: 'webp', hasSet: true },
  { title: 'AVIF gallery of six photos', format: 'avif', hasSet: true, count: 6 },
  { title: 'one thumbnail a photo', format: 'jpeg', hasSet: false },
];

/** eleventy-img runs no bundler, so it is set against the lighter of ours. */
const rivals = {
  'vite-imagetools': 'imagegen/vite',
  'astro:assets': 'imagegen/astro',
  'eleventy-img': 'imagegen/vite',
};

function report(title, sites, runs) {
  console.log(`  ${title}`);
  for (const [name, each] of Object.entries(runs)) {
    const ours = rivals[name];
    const bytes = ours && (imagesOf(sites[ours]).bytes / imagesOf(sites[name]).bytes).toFixed(3);
    const ratios = ours ? `${ours} ÷ this: ${describeRatios(runs[ours], each)}, bytes ${bytes}` : '';
    console.log(`    ${name.padEnd(16)} ${describeRuns(each).padEnd(32)} ${ratios}`.trimEnd());
  }
}

export async function run({ rounds = 5 }) {
  const files = await photos(PHOTOS);
  console.log(`Whole builds of ${PHOTOS} photos of 12 MP, at quality 80 (AVIF: 50): medians of ${rounds} rounds.`);
  for (const workload of workloads) {
    const { count = PHOTOS } = workload;
    const sites = Object.fromEntries(
      Object.entries(galleries).map(([name, make]) => [name, make(files.slice(0, count), workload)]),
    );
    const runs = measureInTurn(sites, rounds);
    const expected = count * (1 + (workload.hasSet ? WIDTHS.length : 0));
    for (const [name, site] of Object.entries(sites)) assert.equal(imagesOf(site).count, expected, name);
    report(`cold, ${workload.title}`, sites, runs);
    if (workload.isAlsoWarm) report(`warm, ${workload.title}`, sites, measureInTurn(sites, rounds, { isCold: false }));
  }
}
