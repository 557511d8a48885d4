import path from 'node:path';
import type { LayerOptions } from '../../packages/core/src/params/layer.ts';
import { displayName, findParamKey, parameter } from '../../packages/core/src/params/table.ts';
import { createImageGen, type ImageGenOptions, type RenderedImage } from '../../packages/core/src/public.ts';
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

const open = (cacheDir: string, options: ImageGenOptions) =>
  createImageGen({ root: ASSETS, sourceDirs: ['photos', '.'], cacheDir, strict: true, ...options });

async function draw(example: string, name: string, cacheDir: string): Promise<Picture> {
  const pairs = example.split('&').map((pair) => {
    const [written = '', value = ''] = pair.split('=');
    const key = findParamKey(written);
    return { pair, value, classKey: key && parameter(key).only === 'class' ? key : undefined };
  });
  const query = pairs.flatMap(({ pair, classKey }) => (classKey ? [] : [pair])).join('&');
  const inClass = pairs.flatMap(({ classKey, value }) => (classKey ? [[classKey, value] as const] : []));
  const gen = await open(cacheDir, { classes: { thumbnail, example: Object.fromEntries(inClass) } });
  const image = await gen.render(inScene(inClass.length > 0 ? `${query}&class=example` : query));
  const elements = inClass.map(([key, value]) => `<${displayName(key)}>${value}</${displayName(key)}>`);
  return {
    ...image,
    path: `parameters/${name}${path.extname(image.fileName)}`,
    caption: [query, ...elements].filter(Boolean),
  };
}

export async function drawRows(rows: Row[], cacheDir: string): Promise<(Row & { pictures: Picture[] })[]> {
  const drawn = [];
  for (const row of rows) {
    const nameOf = (index: number): string => `${row.key.toLowerCase()}-${index + 1}`;
    const pictures = await Promise.all(row.examples.map((example, at) => draw(example, nameOf(at), cacheDir)));
    drawn.push({ ...row, pictures });
  }
  return drawn;
}

/** Between them, they have each parameter that only a layer takes. */
const layers: LayerOptions[] = [
  { bgColor: 'teal', left: 20, top: 20, width: '50%', height: 40 },
  { bgColor: 'teal', right: 0, bottom: 0, height: '40%', opacity: 0.5 },
];

export function drawLayers(cacheDir: string): Promise<Picture[]> {
  return Promise.all(
    layers.map(async (layer, at) => {
      const gen = await open(cacheDir, { classes: { example: { layers: [layer] } } });
      const image = await gen.render(`${scene.image}&${scene.size}&class=example`);
      const caption = Object.entries(layer).map(
        ([key, value]) => `<${displayName(key)}>${value}</${displayName(key)}>`,
      );
      return { ...image, path: `parameters/layer-${at + 1}.jpg`, caption };
    }),
  );
}

/** The README's social card, from a class of the sample config. */
export async function drawCard(cacheDir: string): Promise<Buffer> {
  const gen = await open(cacheDir, {
    config: path.join(import.meta.dirname, '../../config/ImageGen.config'),
    classes: { socialCard: { font: '@fontsource-variable/inter', compression: 75 } },
  });
  const fields = {
    topic: 'imagegen',
    title: 'Lighter pages, and social cards like this one',
    site: 'For Astro and Vite',
  };
  return (await gen.render({ class: 'PhotoCard', image: 'dandelions.jpg', fields })).data;
}
