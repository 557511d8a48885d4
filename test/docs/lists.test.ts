// The docs' lists of codes, options and limits, against the source.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ImageGenError, statusOf } from '../../packages/core/src/errors/errors.ts';
import { defaultLimits } from '../../packages/core/src/errors/limits.ts';

const read = (file: string) => readFileSync(new URL(`../../${file}`, import.meta.url), 'utf8');
const sectionOf = (page: string, heading: string) => read(page).split(`\n## ${heading}\n`)[1].split('\n## ')[0];
const firstColumnOf = (text: string) => text.match(/(?<=^\| `)[\w-]+(?=`)/gm).sort();

/** The text from a declaration's name to its end. Types leave nothing to ask at run time. */
const declaration = (file: string, pattern: RegExp) => read(`packages/core/src/${file}`).match(pattern)[0];
const codesIn = (pattern: RegExp) => declaration('errors/errors.ts', pattern).match(/(?<=')[a-z][\w-]*(?=')/g);

test('errors.md has every error, with its status', () => {
  const rows = [...sectionOf('docs/errors.md', 'Errors').matchAll(/^\| `([\w-]+)` +\| (\d+)/gm)];
  const statuses = codesIn(/const errorStatuses = .*?\n}/s).map((code) => [
    code,
    statusOf(new ImageGenError(code, '', { hint: '' })),
  ]);
  expect(rows.map(([, code, status]) => [code, Number(status)]).sort()).toEqual(statuses.sort());
});

test('errors.md has every warning', () => {
  expect(firstColumnOf(sectionOf('docs/errors.md', 'Warnings'))).toEqual(codesIn(/type WarningCode =.*?;/s).sort());
});

test('errors.md says which warnings `strict` lets pass', () => {
  const listed = firstColumnOf(read('docs/errors.md').split('### Advice')[1]);
  expect(listed).toEqual(codesIn(/const advisory.*?;/s).sort());
});

test('options.md has every option and limit', () => {
  const options = declaration('options/options.ts', /interface ImageGenOptions.*?\n}/s).match(/(?<=^ {2})\w+(?=\?)/gm);
  expect(firstColumnOf(sectionOf('docs/options.md', 'Options'))).toEqual(options.sort());
  expect(firstColumnOf(sectionOf('docs/options.md', 'Limits'))).toEqual(Object.keys(defaultLimits).sort());
});
