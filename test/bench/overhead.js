import { describeRatios, describeRuns, measureInTurn } from './measure.js';
import { astroSite, OURS, viteSite } from './sites.js';

const numbered = (count, entryOf) => Object.fromEntries(Array.from({ length: count }, (_, index) => entryOf(index)));

const viteFiles = (count) => ({
  'src/main.js': `console.log(import.meta.glob('./parts/*', { eager: true }));`,
  ...numbered(count, (index) =>
    index % 5 === 4
      ? [`src/parts/${index}.css`, `.part-${index} { margin: ${index}px }`]
      : [`src/parts/${index}.js`, `export const part = (name) => \`<p class="part-${index}">\${name}</p>\`;`],
  ),
});

const astroFiles = (count) =>
  numbered(count, (index) =>
    index % 5 === 0
      ? [`src/pages/${index}.astro`, `<h1>Page ${index}</h1><style>h1 { margin: ${index}px }</style>`]
      : [`src/pages/${index}.md`, `# Page ${index}\n\n${'Some *words*, and a [link](/0).\n\n'.repeat(20)}`],
  );

const cases = [
  ['Vite, 1 module', viteSite, OURS.vite, viteFiles(1)],
  ['Vite, 500 modules', viteSite, OURS.vite, viteFiles(500)],
  ['Astro, 1 page', astroSite, OURS.astro, astroFiles(1)],
  ['Astro, 100 pages', astroSite, OURS.astro, astroFiles(100)],
];

/** Vite's builds are so short that noise would hide a few percent. */
const MORE_FOR_VITE = 5;

export function run({ rounds = 21 }) {
  console.log(`A site with no reference, with the plugin ÷ without it: medians of the rounds.`);
  for (const [title, make, header, files] of cases) {
    const sites = { ours: make('with', [], header, files), bare: make('without', [], '', files) };
    const { ours, bare } = measureInTurn(sites, make === viteSite ? MORE_FOR_VITE * rounds : rounds);
    console.log(`  ${title}, ${ours.length} rounds (${describeRuns(bare)}): ${describeRatios(ours, bare)}`);
  }
}
