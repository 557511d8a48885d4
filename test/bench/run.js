// npm run bench [-- part…] [-- --rounds=N]
import { parseArgs } from 'node:util';

const parts = { text: () => import('./text.js') };

const { values, positionals } = parseArgs({ allowPositionals: true, options: { rounds: { type: 'string' } } });
const rounds = values.rounds === undefined ? undefined : Number(values.rounds);
const unknown = positionals.find((name) => !Object.hasOwn(parts, name));
if (unknown !== undefined || rounds < 1 || Number.isNaN(rounds)) {
  console.error(`Usage: npm run bench -- [${Object.keys(parts).join('] [')}] [--rounds=N]`);
  process.exit(2);
}

for (const name of positionals.length > 0 ? positionals : Object.keys(parts)) {
  const { run } = await parts[name]();
  await run({ rounds });
}
