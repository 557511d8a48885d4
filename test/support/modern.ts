import sharp from 'sharp';
import { createEngine, createFetch, describeImage, describeTag, liveOutlet } from '../../packages/core/src/index.ts';
import { decode, paint, quadrants, RED, solid } from './pictures.ts';
import { makeProject } from './studio.ts';

const frames = await Promise.all(['red', 'blue'].map((color) => solid(40, 30, color).png().toBuffer()));

/** 40×20: red on the left and blue on the right. */
export const LOGO = `<?xml version="1.0"?>\n<!-- <svg width="1"> -->
<svg xmlns="http://www.w3.org/2000/svg" stroke-width="0" width="40" height='20'><rect width="20" height="20" fill="red"/><rect x="20" width="20" height="20" fill="blue"/></svg>`;

export const root = await makeProject(
  {
    'photo.jpg': quadrants(400, 200),
    'large.jpg': solid(3000, 2000, 'teal'),
    'shots/photo.jpg': quadrants(400, 200),
    'thread.png': solid(17_000, 2, 'red'),
    'clear.png': paint(100, 100, (x) => (x < 50 ? RED : [0, 0, 0, 0])),
    'mark.png': solid(10, 10, 'black'),
    'moving.gif': sharp(frames, { join: { animated: true } }),
    'logo.svg': Buffer.from(LOGO),
  },
  {
    'src/posts/beside.png': await solid(30, 10, 'blue').png().toBuffer(),
    'src/posts/photo.jpg': await solid(30, 10, 'blue').jpeg().toBuffer(),
  },
);

/** An engine whose tags get live URLs, and the handler that answers them. */
export async function liveSite(options = {}) {
  const engine = await createEngine({ root, ...options });
  const problems = [];
  const outlet = liveOutlet({ engine, base: '/', log: (problem) => problems.push(problem) }, {});
  const get = (url) => createFetch(engine)(new Request(new URL(url, 'http://localhost')));
  return {
    engine,
    outlet,
    problems,
    get,
    pictureAt: async (url) => decode(Buffer.from(await (await get(url)).arrayBuffer())),
    tag: (props, context) => describeTag(engine, props, outlet, false, context),
    image: async (parameters, context) => (await describeImage(engine, { parameters, ...context }, outlet)).image,
  };
}

export const widthsIn = (srcset = '') => (srcset.match(/\d+(?=w(?:,|$))/g) ?? []).map(Number);
