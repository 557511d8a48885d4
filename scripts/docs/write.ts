// `npm run docs`. It writes only what is stale, so that another platform's rounding makes no diff.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { DOCS, makeReference, staleFiles } from './reference.ts';

const reference = await makeReference();
for (const name of await staleFiles(reference, DOCS)) {
  const [file, content] = [path.join(DOCS, name), reference.get(name)];
  mkdirSync(path.dirname(file), { recursive: true });
  if (content) writeFileSync(file, content);
  else rmSync(file);
  console.log(`${content ? 'Wrote' : 'Removed'} docs/${name}`);
}
