import sharp from 'sharp';
import { createEngine } from '../../packages/core/src/index.ts';
import { makeFolder } from './folders.ts';
import { decode, paint, quadrants, RED, solid } from './pictures.ts';

const frames = await Promise.all(['red', 'blue'].map((color) => solid(40, 30, color).png().toBuffer()));

const root = makeFolder({
  'src/assets/photo.jpg': await quadrants(1000, 667).jpeg().toBuffer(),
  'src/assets/white.png': await solid(800, 600, 'white').png().toBuffer(),
  'src/assets/small.png': await quadrants(90, 61).png().toBuffer(),
  'src/assets/clear.png': await paint(100, 100, (x) => (x < 50 ? RED : [0, 0, 0, 0]))
    .png()
    .toBuffer(),
  'src/assets/mark.png': await quadrants(40, 20).png().toBuffer(),
  'src/assets/logo.svg':
    '<svg xmlns="http://www.w3.org/2000/svg" width="10" height="10"><rect width="5" height="10" fill="red"/></svg>',
  'src/assets/moving.gif': await sharp(frames, { join: { animated: true } })
    .gif()
    .toBuffer(),
});
export const engine = await createEngine({
  root,
  classes: {
    thumb: { width: 200, height: 200, crop: 'resize' },
    listed: { width: 200, widths: [100, 400] },
    fluid: { widths: [100, 400], formats: ['webp', 'jpeg'] },
    loose: { widths: [100, 400], formats: ['webp', 'jpeg'], overridesQueryString: false },
    jpeg: { format: 'jpeg' },
    bounded: { maxWidth: 500 },
    marked: { overlay: 'mark.png', overlayMargin: 10 },
    signed: { text: 'Ours' },
  },
});

export const setOf = (request) => engine.planSet({ image: 'photo.jpg', ...request });
export const summary = (candidates) =>
  candidates.map(({ plan, descriptor }) => `${descriptor} ${plan.width}x${plan.height}`);
export const pixelsOf = async (plan) => decode((await engine.render(plan)).data);
export const codesOf = (set) => set.src.warnings.map(({ code }) => code);
export const everyCandidate = (set) => [set, ...set.sources].flatMap(({ candidates }) => candidates);
