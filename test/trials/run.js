// npm run trials [-- kill | limits | load]
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

const trials = {
  kill: () => import('./kill.js'),
  limits: () => import('./limits.js'),
  load: () => import('./load.js'),
};

const chosen = process.argv.slice(2);
if (chosen.some((name) => !Object.hasOwn(trials, name))) {
  console.error(`Usage: npm run trials -- [${Object.keys(trials).join('] [')}]`);
  process.exit(2);
}

let failures = 0;
function check(holds, what) {
  failures += Number(!holds);
  console.log(`${holds ? 'ok    ' : 'FAILED'} ${what}`);
}

for (const name of chosen.length > 0 ? chosen : Object.keys(trials)) {
  console.log(`\n# ${name}`);
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'imagegen-trial-')));
  try {
    await (await trials[name]()).run(folder, check);
  } catch (error) {
    check(false, error.stack);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
console.log(failures > 0 ? `\n${failures} failed.` : '\nAll held.');
process.exitCode = failures > 0 ? 1 : 0;
