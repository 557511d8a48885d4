import sharp from 'sharp';
import { quadrants, solid } from './pictures.ts';
import { makeProject, openStudio } from './studio.ts';

const frames = [await solid(60, 40, 'blue').png().toBuffer(), await solid(60, 40, 'lime').png().toBuffer()];
export const root = await makeProject({
  'blue.png': solid(400, 200, 'blue'),
  'white.png': solid(400, 200, 'white'),
  'red.png': solid(40, 20, 'red'),
  'people/a+b.png': solid(40, 20, 'lime'),
  'four.png': quadrants(40, 40),
  'moving.gif': await sharp(frames, { join: { animated: true } })
    .gif()
    .toBuffer(),
  'mark.svg': Buffer.from(
    '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="2"><path d="M0 0h2v2H0z" fill="red"/></svg>',
  ),
});

export const studioOf = (card, options = {}) => openStudio({ root, classes: { card }, ...options });
export const CANVAS = { width: 200, height: 100, bgColor: 'blue' };
export const drawCard = async (layers, request = {}, own = CANVAS) =>
  (await studioOf({ ...own, layers })).draw({ class: 'card', ...request });
export const isInk = (pixel) => pixel[2] < 250;
