import { spawnSync } from 'node:child_process';
import { readdirSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { quantile } from './paired.js';

const USAGE = new URL('usage.js', import.meta.url).href;

/** Runs a site's build in a process of its own. Times are in seconds, and memory in MiB. */
export function measureBuild({ root, args }, { isCold = true, openFiles } = {}) {
  for (const name of isCold ? ['dist', 'node_modules', '.astro'] : ['dist']) {
    rmSync(path.join(root, name), { recursive: true, force: true });
  }
  const node = [process.execPath, '--import', USAGE, ...args];
  const [command, ...rest] = openFiles ? ['sh', '-c', `ulimit -n ${openFiles} && exec "$@"`, 'sh', ...node] : node;
  const env = { ...process.env, ASTRO_TELEMETRY_DISABLED: '1' };
  const start = performance.now();
  const { status, output } = spawnSync(command, rest, {
    cwd: root,
    env,
    stdio: Array(4).fill('pipe'),
    maxBuffer: 2 ** 28,
  });
  const wall = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`The build of ${root} failed.\n${output[1]}\n${output[2]}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3]);
  return { wall, cpu: (userCPUTime + systemCPUTime) / 1e6, memory: maxRSS / 1024 };
}

export function imagesOf({ root }) {
  const folder = path.join(root, 'dist');
  const names = readdirSync(folder, { recursive: true }).filter((name) => /\.(?:jpe?g|webp|avif)$/.test(name));
  return { count: names.length, bytes: names.reduce((sum, name) => sum + statSync(path.join(folder, name)).size, 0) };
}

/** Builds every site once a round, starting with another each time, so that a busy moment is fair to all. */
export function measureInTurn(sites, rounds, how) {
  const names = Object.keys(sites);
  const runs = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const index of names.keys()) {
      const name = names[(index + round) % names.length];
      runs[name].push(measureBuild(sites[name], how));
    }
  }
  return runs;
}

export const medianOf = (runs, figure) =>
  quantile(
    runs.map((run) => run[figure]),
    0.5,
  );

/** The median of the ratios within each round. */
export const ratioOf = (ours, theirs, figure) =>
  quantile(
    ours.map((run, round) => run[figure] / theirs[round][figure]),
    0.5,
  );

export const describeRuns = (runs) =>
  `${medianOf(runs, 'wall').toFixed(2)} s, CPU ${medianOf(runs, 'cpu').toFixed(2)} s, ${medianOf(runs, 'memory').toFixed(0)} MiB`;

export const describeRatios = (ours, theirs) =>
  ['wall', 'cpu', 'memory'].map((figure) => `${figure} ${ratioOf(ours, theirs, figure).toFixed(2)}`).join(', ');
