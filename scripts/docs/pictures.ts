import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { displayName, findParamKey, parameter } from '../../packages/core/src/params/table.ts';
import { createImageGen, type RenderedImage } from '../../packages/core/src/public.ts';
import type { Row } from './rows.ts';

export const ASSETS = path.join(import.meta.dirname, '../../playground/src/assets');

/** What an example is drawn on, so that a row need name only what it is about. */
export const scene = { image: 'image=fig.jpg', size: 'width=240', text: 'transparent=false' };

const thumbnail = { width: 120, height: 120, crop: 'resize', align: 'center' } as const;

export interface Picture extends RenderedImage {
  /** From the docs folder. */
  path: string;
  /** The example as a user writes it: a query, and the elements of a class. */
  caption: string[];
}

function inScene(query: string): string {
  const given = new URLSearchParams(query);
  const has = (...keys: string[]): boolean => keys.some((key) => given.has(key));
  if (has('text') && !has('image')) return `${scene.text}&${query}`;
  const isSized = has('width', 'height', 'maxwidth', 'maxheight', 'class');
  return [has('image') ? '' : scene.image, isSized ? '' : scene.size, query].filter(Boolean).join('&');
}

async function draw(example: string, name: string, cacheDir: string): Promise<Picture> {
  const pairs = example.split('&').map((pair) => {
    const [written = '', value = ''] = pair.split('=');
    const key = findParamKey(written);
    return { pair, value, classKey: key && parameter(key).only === 'class' ? key : undefined };
  });
  const query = pairs.flatMap(({ pair, classKey }) => (classKey ? [] : [pair])).join('&');
  const inClass = pairs.flatMap(({ classKey, value }) => (classKey ? [[classKey, value] as const] : []));
  const gen = await createImageGen({
    root: ASSETS,
    sourceDirs: ['photos', '.'],
    classes: { thumbnail, example: Object.fromEntries(inClass) },
    cacheDir,
    strict: true,
  });
  const image = await gen.render(inScene(inClass.length > 0 ? `${query}&class=example` : query));
  const elements = inClass.map(([key, value]) => `<${displayName(key)}>${value}</${displayName(key)}>`);
  return {
    ...image,
    path: `parameters/${name}${path.extname(image.fileName)}`,
    caption: [query, ...elements].filter(Boolean),
  };
}

/** The pictures of each row. The cache is new, so that they show today's code. */
export async function drawRows(rows: Row[]): Promise<(Row & { pictures: Picture[] })[]> {
  const cacheDir = await mkdtemp(path.join(tmpdir(), 'imagegen-docs-'));
  try {
    const drawn = [];
    for (const row of rows) {
      const nameOf = (index: number): string => `${row.key.toLowerCase()}-${index + 1}`;
      const pictures = await Promise.all(row.examples.map((example, at) => draw(example, nameOf(at), cacheDir)));
      drawn.push({ ...row, pictures });
    }
    return drawn;
  } finally {
    await rm(cacheDir, { recursive: true, force: true });
  }
}
