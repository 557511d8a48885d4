import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { CAP, MB, measure } from '../support/measure.js';
import { overLimits, withRequestsOverLimits } from '../support/over-limits.js';
import { laddersIn, plainTiff } from './ladders.js';

/** Four times the work may cost this many times as much. In proportion would be 4, and by the square 16. */
const MAX_GROWTH = 7;

const megabytes = (bytes) => `${Math.round(bytes / MB)} MB`;

async function tryRefusals(requests, check) {
  for (const [index, [name, , words]] of overLimits.entries()) {
    const [{ message = 'It was not refused.', seconds, peak }] = await measure([requests[index]], { isCapped: true });
    const isRefused = message.includes(words);
    const found = isRefused ? `refused in ${seconds.toFixed(2)} s and ${megabytes(peak)}` : message;
    check(isRefused && seconds < 1 && peak < CAP, `${name}: ${found}`);
  }
}

/** Processor time is compared, as other work on the machine changes it less than it does the clock's. */
async function tryGrowth(root, host, check) {
  async function climb(ladder, share) {
    const rung = await ladder(share);
    const { query = rung, config = false } = rung;
    rmSync(path.join(root, 'cache'), { recursive: true, force: true });
    const options = { root, config, sourceDirs: ['.'], cacheDir: 'cache', remoteDomains: [host] };
    // A first, small request loads the code, so that the cost of doing so hides no growth.
    const warmUp = { query: 'text=a&format=jpeg', options: { root, config: false, cacheDir: 'cache' } };
    const [idle, result] = await measure([warmUp, { query, options }]);
    return { ...result, added: result.peak - idle.peak };
  }

  for (const [name, ladder] of Object.entries(laddersIn(root, `http://${host}`))) {
    const [quarter, full] = [await climb(ladder, 0.25), await climb(ladder, 1)];
    const wrong = [quarter, full].find(({ size, decodedSize }) => !size || size !== decodedSize);
    // Below these floors, a measurement is mostly noise.
    const isTimeInStep = full.cpuSeconds <= MAX_GROWTH * Math.max(quarter.cpuSeconds, 0.05);
    const isMemoryInStep = full.added <= MAX_GROWTH * Math.max(quarter.added, 16 * MB);
    const costs = [quarter, full].map(({ cpuSeconds, added }) => `${cpuSeconds.toFixed(2)} s, +${megabytes(added)}`);
    const found = wrong ? JSON.stringify(wrong) : `a quarter ${costs[0]}; in full ${costs[1]} (${full.size})`;
    check(!wrong && isTimeInStep && isMemoryInStep, `${name}: ${found}`);
  }
}

export async function run(root, check) {
  await withRequestsOverLimits(root, (requests) => tryRefusals(requests, check));

  const server = createServer(async ({ url }, response) => response.end(await plainTiff(Number(url.slice(1)))));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  await tryGrowth(root, `127.0.0.1:${server.address().port}`, check).finally(() => server.close());
}
