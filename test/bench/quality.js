import path from 'node:path';
import sharp from 'sharp';
import { createEngine } from '../../packages/core/src/index.ts';
import { photos, WORK } from './photos.js';
import { WIDTHS } from './sites.js';

/** One of each original. */
const PHOTOS = 8;

function peakSignalToNoise(a, b) {
  let squares = 0;
  for (let at = 0; at < a.length; at++) squares += (a[at] - b[at]) ** 2;
  return 10 * Math.log10((255 ** 2 * a.length) / squares);
}

export async function run() {
  const files = await photos(PHOTOS);
  const engine = await createEngine({ root: WORK, sourceDirs: [path.dirname(files[0])], config: false });
  const worst = new Map();
  for (const file of files) {
    const request = { image: path.basename(file), format: 'png', noCache: true };
    const set = await engine.planSet({ ...request, widths: WIDTHS });
    const thumbnail = await engine.plan({ ...request, width: 200, height: 200, crop: 'resize', align: 'center' });
    const { data, info } = await sharp(file).raw().toBuffer({ resolveWithObject: true });
    for (const plan of [thumbnail, ...set.candidates.map((candidate) => candidate.plan)]) {
      const { scaled, window = { left: 0, top: 0, ...scaled } } = plan.job.drawing.picture;
      const direct = sharp(data, { raw: info })
        .resize({ ...scaled, fit: 'fill', kernel: 'lanczos3' })
        .extract(window);
      const ours = sharp((await engine.render(plan)).data);
      const decibels = peakSignalToNoise(await ours.raw().toBuffer(), await direct.raw().toBuffer());
      const size = `${plan.width}×${plan.height}`;
      worst.set(size, Math.min(decibels, worst.get(size) ?? Infinity));
    }
  }
  console.log(`PSNR before encoding, against a direct Lanczos resize of the whole photo: the worst of ${PHOTOS}.`);
  console.log(`  ${[...worst].map(([size, decibels]) => `${size} ${decibels.toFixed(1)} dB`).join(', ')}`);
}
