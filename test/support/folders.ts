import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';

export type Files = Record<string, string | Buffer>;

const made: string[] = [];
afterAll(() => {
  for (const folder of made.splice(0)) rmSync(folder, { recursive: true, force: true });
});

export function writeFiles(root: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), content);
  }
}

/** A folder outside the checkout, removed when the test file ends. */
export function makeFolder(files: Files = {}) {
  const root = realpathSync(mkdtempSync(path.join(tmpdir(), 'imagegen-')));
  made.push(root);
  writeFiles(root, files);
  return root;
}

export const configOf = (body: string) => `<ImageGenConfiguration>\n${body}\n</ImageGenConfiguration>`;
