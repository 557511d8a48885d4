import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { createImageGen } from '../../packages/core/src/public.ts';
import { photos, WORK } from './photos.js';

const COLORS = ['#d1342f', '#1f6fd0', '#2a9d55', '#f0a202', '#7b3fb5'];
const WORDS = 'A build knows every variant before it renders one, and so decodes a photo once for all of its widths.';

const svg = (body) => Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="640" height="400">${body}</svg>`);
const repeat = (count, draw) => Array.from({ length: count }, (_, index) => draw(index, COLORS[index % 5])).join('');
const page = (fill) => `<rect width="640" height="400" fill="${fill}"/>`;
const glow =
  '<linearGradient id="g" y2="1"><stop stop-color="#15306b"/><stop offset="1" stop-color="#b8337a"/></linearGradient>';
const wave = (line) =>
  repeat(60, (x) => `${20 + x * 10},${90 + line * 55 + 40 * Math.sin(x / (3 + line)) + ((x * x) % 11)} `);

/** A backdrop, and the text that is drawn on it. */
const graphics = {
  'g-bars': [
    page('#fff') +
      repeat(
        20,
        (x, fill) => `<rect x="${20 + x * 30}" y="${80 + ((x * 67) % 250)}" width="22" height="400" fill="${fill}"/>`,
      ),
    { text: 'Bytes by month', fontSize: 18, vAlign: 'top' },
  ],
  'g-lines': [
    page('#fafafa') +
      repeat(
        5,
        (line, stroke) => `<polyline points="${wave(line)}" fill="none" stroke="${stroke}" stroke-width="1.5"/>`,
      ),
    { text: 'Five series', fontSize: 12, vAlign: 'bottom' },
  ],
  'g-page': [page('#fff'), { text: `${WORDS} `.repeat(18), fontSize: 10, fontColor: '1a3d8f' }],
  'g-terminal': [page('#16181d'), { text: `${WORDS}<br>`.repeat(9), fontSize: 11, fontColor: '6fe08a' }],
  'g-card': [glow + page('url(#g)'), { text: WORDS, fontSize: 30, fontColor: 'white', align: 'center' }],
  'a-rings': [
    repeat(
      5,
      (ring, stroke) =>
        `<circle cx="${140 + ring * 90}" cy="${160 + (ring % 2) * 80}" r="90" fill="none" stroke="${stroke}" stroke-width="16"/>`,
    ),
  ],
  'a-badge': [
    `${glow}<rect x="120" y="40" width="400" height="320" rx="70" fill="url(#g)"/>`,
    { text: 'New', fontSize: 90, fontColor: 'white', align: 'center' },
  ],
};

async function makeSet(folder) {
  mkdirSync(folder, { recursive: true });
  for (const [index, photo] of (await photos(8)).entries()) {
    await sharp(photo)
      .resize(640)
      .toFile(path.join(folder, `p-${index}.png`));
  }
  const gen = await createImageGen({ root: WORK, sourceDirs: [folder], config: false });
  for (const [name, [backdrop, words]] of Object.entries(graphics)) {
    const file = path.join(folder, `${name}.png`);
    const image = sharp(svg(backdrop));
    await (name.startsWith('a-') ? image : image.removeAlpha()).toFile(file);
    if (words) await sharp((await gen.render({ image: `${name}.png`, ...words })).data).toFile(file);
  }
}

/** PNGs for the web: photos, graphics, and some with transparency. */
export async function pictures() {
  const folder = path.resolve(process.env.BENCH_PICTURES ?? path.join(WORK, 'pictures'));
  if (!process.env.BENCH_PICTURES) await makeSet(folder);
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /\.png$/i.test(name)) : [];
  if (names.length === 0) throw new Error(`${folder} holds no PNG. Set BENCH_PICTURES to a folder that does.`);
  return { folder, names: names.sort() };
}
