// Requests that come up to just below each limit. Each takes `share`, the part of that work to ask for.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { blackPng, blinkingGif, blinkingWebp, squareSvg } from '../support/large-files.js';
import { MB } from '../support/measure.js';
import { quadrants } from '../support/pictures.ts';

const photo = await quadrants(400, 400).jpeg().toBuffer();

/** Of a square that holds this share of the full one. */
const side = (full, share) => Math.floor(full * Math.sqrt(share));
const repeated = (length, item) => Array.from({ length }, (_, index) => item(index)).join('');

export function plainTiff(bytes) {
  const width = Math.floor(Math.sqrt(bytes / 3));
  return sharp(photo).resize(width, width, { kernel: 'nearest' }).tiff({ compression: 'none' }).toBuffer();
}

function chainOfClasses(count) {
  const each = (index) =>
    `<Class Name="c${index}"><InheritFromClass>c${index + 1}</InheritFromClass><Width>20</Width></Class>\n`;
  return `<ImageGenConfiguration>${repeated(count, each)}<Class Name="c${count}"/></ImageGenConfiguration>`;
}

export function laddersIn(root, remote) {
  const save = (name, content) => {
    writeFileSync(path.join(root, name), content);
    return name;
  };
  const image = (name, content) => `image=${save(name, content)}`;
  const ofPhoto = (query) => `${image('photo.jpg', photo)}&${query}`;
  const filtered = (filter) => (share) => ofPhoto(`width=${side(10_000, share)}&${filter}`);
  const density = (share) => side(100, share);
  return {
    'source of 199 MB': async (share) => `${image('x.tif', await plainTiff(199 * MB * share))}&width=100`,
    'source of 268 MP': (share) => `${image('x.png', blackPng(side(16_383, share)))}&width=100`,
    'source of 268 MP in frames': (share) => `${image('x.gif', blinkingGif(2000, Math.round(67 * share)))}&width=50`,
    'download of 49 MB': (share) => `image=${remote}/${Math.floor(49 * MB * share)}&width=100`,
    'result 16,383 wide': (share) => ofPhoto(`width=${Math.floor(16_383 * share)}&height=1000`),
    'result of 100 MP': (share) => ofPhoto(`width=${side(10_000, share)}`),
    '100 MP by Border': (share) => ofPhoto(`border=${side(5000, share) - 200}`),
    '100 MP by Rotate': (share) => ofPhoto(`width=${side(7070, share)}&rotate=45`),
    '100 MP by FontSize': (share) => `text=W&format=png&fontsize=${side(6100, share)}`,
    '100 MP by Densities': (share) =>
      `${image('x.svg', squareSvg(100))}&densities=1,${density(share)}&candidate=${density(share)}x.png`,
    '100 MP in 100 frames': (share) => `${image('x.gif', blinkingGif(10, Math.round(100 * share)))}&width=1000`,
    '100 MP with Blur=6': filtered('blur=6'),
    '100 MP with Blur=1000': filtered('blur=1000'),
    '100 MP with Sharpen=10': filtered('sharpen=10'),
    '10,000 tiny frames': (share) => image('x.gif', blinkingGif(2, 10_000 * share)),
    '10,000 tiny frames of WebP': async (share) => image('x.webp', await blinkingWebp(10_000 * share)),
    '1,000 frames, a smart crop and an overlay of 64 MP': (share) =>
      `${image('x.gif', blinkingGif(20, 1000 * share))}&crop=smart&width=10&height=5&valign=bottom` +
      `&overlay=${save('mark.png', blackPng(side(8000, share)))}`,
    'text of 5,000 characters': (share) => `text=${'Wide+'.repeat(1000 * share)}&width=2000&format=png`,
    'word of 5,000 characters': (share) => `text=${'W'.repeat(5000 * share)}&width=2000&format=png`,
    'tags 32 deep': (share) => `text=${'<b>a<i>b'.repeat(16 * share)}`,
    'query of 32 KB': (share) => ofPhoto(repeated(3600 * share, (index) => `k${index + 1000}=ab&`)),
    'config of 1 MB': (share) => ({
      query: ofPhoto('class=c0'),
      config: save('ImageGen.config', chainOfClasses(11_600 * share)),
    }),
  };
}
