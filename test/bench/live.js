import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { Agent, get } from 'node:http';
import path from 'node:path';
import { comparePaired, describePaired, quantile } from './paired.js';
import { photos, WORK } from './photos.js';

const [PHOTOS, CONNECTIONS, SECONDS, TURNS, WIDTH] = [8, 16, 2, 7, 400];

const paths = {
  imagegen: (name, width) => `/ImageGen.ashx?image=${name}&width=${width}&quality=80`,
  ipx: (name, width) => `/w_${width},q_80/${name}`,
};

async function start(tool, files, root) {
  const child = fork(path.join(import.meta.dirname, 'live-server.js'), [tool, path.dirname(files[0]), root]);
  const [port] = await once(child, 'message');
  const agent = new Agent({ keepAlive: true });
  return {
    async ask(index, width) {
      const url = paths[tool](path.basename(files[index % files.length]), width);
      const [response] = await once(get({ host: '127.0.0.1', port, path: url, agent }), 'response');
      const chunks = [];
      await once(
        response.on('data', (chunk) => chunks.push(chunk)),
        'end',
      );
      assert.equal(response.statusCode, 200);
      assert.equal(chunks[0].toString('hex', 0, 2), 'ffd8');
    },
    stop() {
      agent.destroy();
      child.disconnect();
    },
  };
}

async function repeatsPerSecond({ ask }, seconds) {
  const from = performance.now();
  let count = 0;
  const connection = async () => {
    while (performance.now() - from < seconds * 1000) await ask(count++, WIDTH);
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  return count / ((performance.now() - from) / 1000);
}

export async function run({ rounds = 96 }) {
  const files = await photos(PHOTOS);
  const root = mkdtempSync(path.join(WORK, 'live-'));
  const [ours, theirs] = [await start('imagegen', files, root), await start('ipx', files, root)];
  try {
    console.log(`Live requests on loopback, for photos of 12 MP at about ${WIDTH} px.`);
    const fresh = (server) => (round) => server.ask(round, WIDTH + 1 + round);
    const paired = await comparePaired({ ours: fresh(ours), theirs: fresh(theirs) }, { rounds, warmUps: PHOTOS });
    console.log(`  a new variant: ${describePaired(paired, 'ipx')}`);

    const turns = [];
    for (let turn = 0; turn <= TURNS; turn++) {
      turns.push([await repeatsPerSecond(ours, SECONDS), await repeatsPerSecond(theirs, SECONDS)]);
    }
    // The first turn only warms up.
    const median = (figureOf) => quantile(turns.slice(1).map(figureOf), 0.5).toFixed(0);
    const rates = `imagegen ${median(([our]) => our)}/s, ipx ${median(([, their]) => their)}/s`;
    console.log(`  repeats on ${CONNECTIONS} connections: ${rates}, ratio ${median(([our, their]) => our / their)}`);
  } finally {
    for (const server of [ours, theirs]) server.stop();
    rmSync(root, { recursive: true, force: true });
  }
}
