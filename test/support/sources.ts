import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { createEngine } from '../../packages/core/src/index.ts';
import { createImageGen } from '../../packages/core/src/public.ts';
import { makeFolder } from './folders.ts';
import { paint, solid } from './pictures.ts';

/** A picture that its width identifies. */
export const widePng = (width, color = 'red') => solid(width, 10, color).png().toBuffer();

/** It does not compress, so half of its file is half of its pixels. */
export function noise(width, height) {
  let state = 1;
  const next = () => {
    state = (state * 48271) % 2147483647;
    return state % 256;
  };
  return paint(width, height, () => [next(), next(), next(), 255]);
}

/** A site whose cache is the folder `cache`, with the public API and an engine on it. */
export async function siteWith(files = {}, options = {}) {
  const root = makeFolder(files);
  const all = { root, cacheDir: 'cache', ...options };
  const engine = await createEngine(all);
  return {
    root,
    options: all,
    engine,
    gen: await createImageGen(all),
    render: async (request, context) => engine.render(await engine.plan(request, context)),
  };
}

export function cacheFiles(root) {
  return readdirSync(path.join(root, 'cache'), { recursive: true })
    .map((name) => path.join(root, 'cache', name))
    .filter((file) => statSync(file).isFile() && !file.endsWith('.probe'));
}

export const cacheBytes = (root) => cacheFiles(root).reduce((sum, file) => sum + statSync(file).size, 0);

export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

/** The error that a promise rejects with. */
export const failure = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It did not fail.')),
    (error) => error,
  );
