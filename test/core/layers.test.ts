import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';

const CORE = path.join(import.meta.dirname, '../../packages/core/src');

/** From the top down. The other files at the top of the core lie below all of these. */
const LAYERS = `public.ts index.ts imagegen.ts explain http tag batch.ts engine.ts
  render plan text sources config cache options layout params codecs files`.split(/\s+/);

const layerOf = (file: string) => file.split(path.sep)[0];
const depthOf = (file: string) => (LAYERS.includes(layerOf(file)) ? LAYERS.indexOf(layerOf(file)) : LAYERS.length);

const sources = readdirSync(CORE, { recursive: true }).filter((file) => /(?<!\.test)\.ts$/.test(file));
const imports = sources.flatMap((file) =>
  [...readFileSync(path.join(CORE, file), 'utf8').matchAll(/(?:from |import\()'([^']+)'/g)].map(([, name]) => ({
    file,
    name,
  })),
);

test('the folders of the core import downwards only, types included', () => {
  const local = imports.filter(({ name }) => name.startsWith('.') && name.endsWith('.ts'));
  expect(local.length).toBeGreaterThan(sources.length);
  expect(local.filter(({ file, name }) => depthOf(path.join(path.dirname(file), name)) < depthOf(file))).toEqual([]);
  expect(sources.filter((file) => layerOf(file) !== file && !LAYERS.includes(layerOf(file)))).toEqual([]);
});

test('the core knows nothing of Vite or Astro', () => {
  expect(imports.filter(({ name }) => /^(?:vite|astro|@imagegen)\b/.test(name))).toEqual([]);
});
