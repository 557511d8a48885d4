import sharp from 'sharp';
import { expect, test } from 'vitest';
import { displayName, paramKeys } from '../../packages/core/src/params/table.ts';
import { DOCS, makeReference, staleFiles } from '../../scripts/docs/reference.ts';
import { readRows } from '../../scripts/docs/rows.ts';
import { makeFolder } from '../support/folders.ts';

const reference = await makeReference();

test('the parameter reference is up to date', async () => {
  expect(await staleFiles(reference, DOCS), 'Run `npm run docs`, and look at what it writes').toEqual([]);
});

test('it has an entry for every parameter', () => {
  const headings = String(reference.get('parameters.md')).match(/(?<=^### ).*/gm);
  expect(headings.sort()).toEqual(paramKeys.map(displayName).sort());
});

test('each example gives the parameter that it stands beside', () => {
  const examples = readRows().flatMap(({ key, examples: queries }) => queries.map((query) => [key, query]));
  expect(examples.length).toBeGreaterThan(40);
  expect(examples.filter(([key, query]) => !new URLSearchParams(query).has(key.toLowerCase()))).toEqual([]);
});

test('its pictures stay small', () => {
  expect(Buffer.concat([...reference.values()]).length).toBeLessThan(600_000);
});

test('an edited page, and a changed, missing or unused picture, are stale; rounding is not', async () => {
  const { 'parameters/flip-1.jpg': _, ...files } = Object.fromEntries(reference);
  const folder = makeFolder({
    ...files,
    'parameters.md': `${files['parameters.md']}More.`,
    'parameters/width-1.jpg': await sharp(files['parameters/width-1.jpg']).linear(1, 1).png().toBuffer(),
    'parameters/height-1.jpg': await sharp(files['parameters/height-1.jpg']).linear(1, 5).png().toBuffer(),
    'parameters/sharpen-1.jpg': files['parameters/width-1.jpg'],
    'parameters/unused.jpg': files['parameters/width-1.jpg'],
  });
  expect(await staleFiles(reference, folder)).toEqual([
    'parameters.md',
    'parameters/flip-1.jpg',
    'parameters/height-1.jpg',
    'parameters/sharpen-1.jpg',
    'parameters/unused.jpg',
  ]);
});
