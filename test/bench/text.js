import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Resvg } from '@resvg/resvg-js';
import satori from 'satori';
import sharp from 'sharp';
import { createEngine } from '../../packages/core/src/index.ts';
import { comparePaired, describePaired } from './paired.js';

const fontFile = createRequire(import.meta.url).resolve('@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf');
const fonts = [{ name: 'Arimo', data: readFileSync(fontFile) }];

// Both draw the same words in the same font and size. The number makes every round a new image.
const cases = {
  heading: {
    textOf: (round) => `Notes from the coast ${1000 + round}`,
    size: { width: 540, height: 50 },
    params: { fontSize: 32 },
    style: { fontSize: 42.67, padding: '0 7px' },
  },
  card: {
    textOf: (round) => `How we moved ${1000 + round} old pages to a static site without changing one image URL`,
    size: { width: 1200, height: 630 },
    params: { fontSize: 54, fontColor: 'white', bgColor: '14324f', transparent: false },
    style: { fontSize: 72, padding: '0 12px', color: 'white', background: '#14324f' },
  },
};

/** Draws one case both ways, and keeps the last image of each. */
function contendersOf({ textOf, size, params, style }, engine, last) {
  return {
    async ours(round) {
      const plan = await engine.plan({ text: textOf(round), format: 'png', ...size, ...params });
      const { data, wasCached } = await engine.render(plan);
      assert(!wasCached && plan.warnings.length === 0);
      last.ours = data;
    },
    async theirs(round) {
      const props = { style: { display: 'flex', alignItems: 'center', ...size, ...style }, children: textOf(round) };
      const svg = await satori({ type: 'div', props }, { ...size, fonts });
      // Looking for the machine's fonts would take resvg far longer, and satori's outlines need none.
      last.theirs = new Resvg(svg, { font: { loadSystemFonts: false } }).render().asPng();
    },
  };
}

const CARD = { width: 1200, height: 630 };
const CARDS = 200;
const PHOTOS = path.join(import.meta.dirname, '../../playground/src/assets/photos');
const PHOTO_NAMES = ['aizkorri', 'brushes', 'dandelions', 'dogs', 'fig', 'peaks', 'sunset', 'wine'];

const cardClass = {
  ...CARD,
  crop: 'resize',
  align: 'center',
  format: 'jpeg',
  fontColor: 'white',
  layers: [
    { text: '{date}', left: 64, top: 64, fontSize: 24 },
    { text: '{title}', left: 64, right: 64, top: 120, bottom: 170, fontSize: 54, minFontSize: 36, shade: 'auto' },
    { image: '{avatar}', left: 64, bottom: 40, width: 72, height: 72, crop: 'smart', radius: 'max' },
    { text: '{author}', left: 156, bottom: 40, height: 72, fontSize: 24 },
  ],
};

/** Photos of a usual size for a post's cover, and small ones for avatars. */
async function writePhotos(folder) {
  mkdirSync(folder, { recursive: true });
  for (const name of PHOTO_NAMES) {
    const photo = () => sharp(path.join(PHOTOS, `${name}.jpg`));
    writeFileSync(path.join(folder, `${name}.jpg`), await photo().resize(1600).toBuffer());
    writeFileSync(path.join(folder, `${name}-avatar.jpg`), await photo().resize(256, 256).toBuffer());
  }
}

/** Satori is spared the fitting and the measuring, and shades by a fixed gradient. resvg writes only PNG. */
function cardContenders(engine, folder, last) {
  const postOf = (round) => ({
    image: `${PHOTO_NAMES[round % PHOTO_NAMES.length]}.jpg`,
    fields: {
      date: `${1 + (round % 28)} March 2026`,
      title: cases.card.textOf(round),
      author: 'Ada Lovelace',
      avatar: `${PHOTO_NAMES[round % 3]}-avatar.jpg`,
    },
  });
  const at = (type, style, props) => ({
    type,
    props: { style: { position: 'absolute', display: 'flex', ...style }, ...props },
  });
  const src = (file) => `data:image/jpeg;base64,${readFileSync(path.join(folder, file), 'base64')}`;
  return {
    async ours(round) {
      const plan = await engine.plan({ class: 'card', ...postOf(round) });
      const { data, wasCached } = await engine.render(plan);
      assert(!wasCached && plan.warnings.length === 0);
      last.ours = data;
    },
    async theirs(round) {
      const { image, fields } = postOf(round);
      const children = [
        at('img', { ...CARD, objectFit: 'cover' }, { src: src(image) }),
        at('div', { ...CARD, backgroundImage: 'linear-gradient(#0009 70%, #0000)' }),
        at('div', { left: 64, top: 64, fontSize: 32 }, { children: fields.date }),
        at(
          'div',
          { left: 64, right: 64, top: 120, bottom: 170, alignItems: 'center', fontSize: 72 },
          { children: fields.title },
        ),
        at('img', { left: 64, bottom: 40, width: 72, height: 72, borderRadius: 36 }, { src: src(fields.avatar) }),
        at(
          'div',
          { left: 156, bottom: 40, height: 72, alignItems: 'center', fontSize: 32 },
          { children: fields.author },
        ),
      ];
      const svg = await satori(at('div', { ...CARD, color: 'white' }, { children }), { ...CARD, fonts });
      last.theirs = new Resvg(svg, { font: { loadSystemFonts: false } }).render().asPng();
    },
  };
}

async function runCards(root, rounds) {
  const folder = path.join(root, 'src/assets');
  await writePhotos(folder);
  const [engine, last] = [await createEngine({ root, classes: { card: cardClass } }), {}];
  const result = await comparePaired(cardContenders(engine, folder, last), { rounds, warmUps: Math.min(rounds, 8) });
  for (const file of [last.ours, last.theirs]) await assertDrawn(file, CARD);
  console.log(`Cards with a photo, an avatar and three texts: medians of ${rounds} cards, one at a time.`);
  const bytes = `${last.ours.length} bytes of JPEG and ${last.theirs.length} of PNG`;
  console.log(`  ${describePaired(result, 'satori + resvg')}; ${bytes}`);
}

async function assertDrawn(png, size) {
  const { width, height } = await sharp(png).metadata();
  assert.deepEqual({ width, height }, size);
  const { channels } = await sharp(png).stats();
  assert(channels.some(({ min, max }) => max - min > 128));
}

export async function run({ rounds = 300 }) {
  const root = mkdtempSync(path.join(tmpdir(), 'imagegen-bench-'));
  try {
    const engine = await createEngine({ root });
    console.log(`Text as PNG: medians of ${rounds} warm rounds. imagegen's time includes writing its cache.`);
    for (const [name, each] of Object.entries(cases)) {
      const last = {};
      const result = await comparePaired(contendersOf(each, engine, last), { rounds, warmUps: Math.min(rounds, 50) });
      for (const png of [last.ours, last.theirs]) await assertDrawn(png, each.size);
      const label = `${name} ${each.size.width}×${each.size.height}`;
      const bytes = `${last.ours.length} and ${last.theirs.length} bytes`;
      console.log(`  ${label}: ${describePaired(result, 'satori + resvg')}; ${bytes}`);
    }
    await runCards(root, Math.min(rounds, CARDS));
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
