import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { CHECKOUT, writeFiles } from './files.js';
import { files, trafficFor } from './traffic.js';

const CONNECTIONS = 64;
const SECONDS = 60;
/** The last third of the run may use this many times the memory of the middle third. The first is for warming up. */
const MAX_GROWTH = 1.15;
/** This share of the visitors hang up without waiting for their answer. */
const IMPATIENT = 0.02;
const PATIENCE_MS = 30_000;

async function startServer(root) {
  const args = [path.join(CHECKOUT, 'dist/bin.js'), 'serve', '--port', '0', '--host', '127.0.0.1'];
  const child = spawn(process.execPath, args, { cwd: root, env: { ...process.env, IMAGEGEN_SECRET: '' } });
  let errors = '';
  child.stderr.on('data', (chunk) => (errors = (errors + chunk).slice(-2000)));
  const ended = once(child, 'close').then(([code]) => code);
  const [greeting] = await Promise.race([once(child.stdout.resume(), 'data'), ended.then(() => [''])]);
  const [url] = /http:\S+/.exec(greeting) ?? [];
  if (!url) throw new Error(errors);
  return { child, url, ended, errors: () => errors };
}

function megabytesOf(pid) {
  if (process.platform !== 'linux') return execFileSync('ps', ['-o', 'rss=', '-p', String(pid)]).toString() / 1024;
  return /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] / 1024;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Says what is wrong with the answer, if anything. */
async function faultOf(sent, { status, isRight }) {
  const [response] = await once(sent, 'response');
  const body = await buffer(response);
  if (response.statusCode === status && (await isRight({ headers: response.headers, body }))) return undefined;
  return `status ${response.statusCode}, ${body.length} bytes: ${JSON.stringify(body.toString('latin1', 0, 100))}`;
}

async function tryServer({ child, url, ended, errors }, nextRequest, check) {
  const counts = { cached: 0, new: 0, bad: 0, abandoned: 0 };
  const faults = [];
  const memory = [];
  const end = performance.now() + SECONDS * 1000;
  const isUp = () => child.exitCode === null && child.signalCode === null;

  async function visit() {
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    while (performance.now() < end && isUp()) {
      const next = nextRequest();
      const sent = request(`${url}?${next.query}`, { agent, timeout: PATIENCE_MS, ...next.options }).end();
      sent.on('timeout', () => sent.destroy(new Error('no answer'))).on('error', () => {});
      if (Math.random() < IMPATIENT) {
        await once(sent, 'finish');
        sent.destroy();
        counts.abandoned++;
        continue;
      }
      const fault = await faultOf(sent, next).catch(String);
      if (fault) faults.push(`${next.query.slice(0, 120)}: ${fault}`);
      counts[next.kind]++;
    }
    agent.destroy();
  }
  const sampling = setInterval(() => isUp() && memory.push(megabytesOf(child.pid)), 500);
  await Promise.all(Array.from({ length: CONNECTIONS }, visit)).finally(() => clearInterval(sampling));

  const mix = Object.entries(counts).map(([kind, count]) => `${count} ${kind}`);
  const isMixed = Object.values(counts).every((count) => count > 0);
  check(
    isMixed && faults.length === 0,
    [`${faults.length} wrong answers to ${mix.join(', ')}`, ...faults.slice(0, 10)].join('\n'),
  );
  const third = Math.floor(memory.length / 3);
  const [first, middle, last] = [0, 1, 2].map((at) => Math.round(median(memory.slice(at * third, (at + 1) * third))));
  const peak = Math.round(Math.max(...memory));
  check(last <= middle * MAX_GROWTH, `memory by thirds: ${first}, ${middle}, ${last} MB; at most ${peak} MB`);
  const wasUp = isUp();
  child.kill('SIGTERM');
  const hasHeld = wasUp && (await ended) === 0;
  check(hasHeld, `the server stayed up, and stopped when told to${hasHeld ? '' : `\n${errors()}`}`);
}

export async function run(root, check) {
  writeFiles(root, files);
  const nextRequest = await trafficFor(root);
  const server = await startServer(root);
  await tryServer(server, nextRequest, check).finally(() => server.child.kill('SIGKILL'));
}
