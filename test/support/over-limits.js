// Requests that pass each default limit, shared by the test of their refusal and the trial of its speed.
import { once } from 'node:events';
import { mkdirSync, truncateSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { bitmap } from './bitmaps.ts';
import { blackPng, blinkingGif, blinkingWebp, squareSvg } from './large-files.js';
import { MB } from './measure.js';

const ENTITIES = '<!DOCTYPE a [<!ENTITY a "aaaaaaaaaa"><!ENTITY b "&a;&a;&a;&a;&a;&a;&a;&a;&a;&a;">]>';
const LETTERS = 'W'.repeat(5000);

/** What it is, the query, what the refusal must say, and the config if there is one. */
export const overLimits = [
  ['a long source', 'image=long.png', 'limits.sourceBytes'],
  ['a long overlay', 'image=x.png&overlay=long.png', 'limits.sourceBytes'],
  ['a long font', 'text=a&font=long.ttf', 'limits.sourceBytes'],
  ['a large PNG', 'image=large.png&width=10', 'limits.sourcePixels'],
  ['a large BMP', 'image=large.bmp&width=10', 'limits.sourcePixels'],
  ['a large SVG', 'image=large.svg&width=10', 'limits.sourcePixels'],
  ['a large overlay', 'image=x.png&overlay=large.png', 'limits.sourcePixels'],
  ["a source's frames", 'image=large.gif&width=10', 'limits.sourcePixels'],
  ['tiny frames in a GIF', 'image=many.gif&format=png', 'limits.sourceFrames'],
  ['tiny frames in a WebP', 'image=many.webp&format=png', 'limits.sourceFrames'],
  ['Width', 'image=x.png&width=16384&height=1', 'limits.resultSide'],
  ['Width and Height', 'image=x.png&width=10001&height=10000', 'limits.resultPixels'],
  ['Border, by side', 'image=x.png&border=8200', 'limits.resultSide'],
  ['Border, by area', 'image=x.png&border=5000&maxwidth=100', 'limits.resultPixels'],
  ['Rotate, by side', 'image=x.png&width=16383&height=1000&rotate=3', 'limits.resultSide'],
  ['Rotate, by area', 'image=x.png&width=7100&rotate=45', 'limits.resultPixels'],
  ['FontSize', 'text=a&fontsize=1000000', 'limits.resultSide'],
  ['FontSize, by side', `text=${LETTERS}&fontsize=10000&format=png`, 'limits.resultSide'],
  ['FontSize, by area', 'text=W&fontsize=8000', 'limits.resultPixels'],
  ['LineHeight', 'text=a<br>b&lineheight=100000&format=png', 'limits.resultSide'],
  [
    'Densities of a text',
    `text=${LETTERS}&width=4000&format=png&densities=1,50&candidate=50x.png`,
    'limits.resultSide',
  ],
  ['Densities of an SVG', 'image=x.svg&densities=1,101&candidate=101x.png', 'limits.resultPixels'],
  ['Widths of an SVG', 'image=x.svg&widths=100,20000', 'limits.resultSide'],
  ["a result's frames", 'image=x.gif&width=1001', 'limits.resultPixels'],
  ['frames and Border', 'image=x.gif&border=500', 'limits.resultPixels'],
  ['a long text', `text=${LETTERS}W`, 'limits.textLength'],
  ['deep tags', `text=${'<b>'.repeat(33)}a`, 'limits.tagDepth'],
  ['a long query', `image=x.png${'&a=1'.repeat(8192)}`, 'limits.queryBytes'],
  ['a long config', 'image=x.png', 'limits.configBytes', 'long.config'],
  ['entities in the config', 'image=x.png', 'DTD entity', 'entities.config'],
  ['a long download', 'image=REMOTE/declared', 'limits.remoteBytes'],
  ['an endless download', 'image=REMOTE/endless', 'limits.remoteBytes'],
  ['endless redirects', 'image=REMOTE/1', 'limits.remoteRedirects'],
];

async function writeSources(root) {
  const files = {
    'public/x.png': blackPng(100),
    'public/x.svg': squareSvg(100),
    'public/x.gif': blinkingGif(10, 100),
    'public/large.png': blackPng(16_384),
    'public/large.bmp': bitmap({
      width: 16_384,
      height: 16_384,
      depth: 8,
      compression: 1,
      rows: [[0, 1]],
      palette: [[0, 0, 0]],
    }),
    'public/large.svg': squareSvg(16_384),
    'public/large.gif': blinkingGif(2000, 68),
    'public/many.gif': blinkingGif(2, 200_000),
    'public/many.webp': await blinkingWebp(200_000),
    'public/long.png': blackPng(100),
    'public/long.ttf': '',
    'long.config': '<ImageGenConfiguration/>'.padEnd(MB + 1),
    'entities.config': `${ENTITIES}<ImageGenConfiguration>&b;</ImageGenConfiguration>`,
  };
  mkdirSync(path.join(root, 'public'));
  for (const [name, content] of Object.entries(files)) writeFileSync(path.join(root, name), content);
  // Sparse, so they take no room.
  for (const name of ['long.png', 'long.ttf']) truncateSync(path.join(root, 'public', name), 200 * MB + 1);
}

function* zeros() {
  for (const chunk = Buffer.alloc(MB); ; ) yield chunk;
}

function answer({ url }, response) {
  const hop = Number(url.slice(1));
  if (hop) return response.writeHead(302, { location: `/${hop + 1}` }).end();
  response.writeHead(200, url === '/declared' ? { 'content-length': 50 * MB + 1 } : {});
  pipeline(Readable.from(zeros(), { objectMode: false }), response, () => {});
}

/** Fills an empty folder and starts a host on loopback. `use` gets a request for each row of `overLimits`. */
export async function withRequestsOverLimits(root, use) {
  await writeSources(root);
  const server = createServer(answer).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const host = `127.0.0.1:${server.address().port}`;
  const requests = overLimits.map(([, query, , config = false]) => ({
    query: query.replace('REMOTE', `http://${host}`),
    options: { root, config, remoteDomains: [host] },
  }));
  try {
    return await use(requests);
  } finally {
    server.close().closeAllConnections();
  }
}
