import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { filesFor, QUERIES, snapshot } from '../support/fault-site.js';
import { CHECKOUT, writeFiles } from './files.js';
import { tryRewrite } from './kill-rewrite.js';

const KILLS = 50;
const queries = [...QUERIES, ...Array.from({ length: 40 }, (_, index) => `image=photo.jpg&width=${400 + index}`)];

// Vite's folder is never emptied, so that whatever a killed build leaves in it would show.
const configs = {
  vite: "import imagegen from 'imagegen/vite'; export default { plugins: [imagegen()], build: { emptyOutDir: false } };",
  astro: "import imagegen from 'imagegen/astro'; export default { integrations: [imagegen()] };",
};

function makeSite(root, tool) {
  writeFiles(root, {
    ...filesFor(tool, queries),
    'package.json': '{ "type": "module", "dependencies": { "imagegen": "*" } }',
    'run-tool.js': readFileSync(path.join(CHECKOUT, 'test/support/run-tool.js')),
    [`${tool}.config.mjs`]: configs[tool],
  });
  const modules = path.join(CHECKOUT, 'node_modules');
  mkdirSync(path.join(root, 'node_modules'));
  for (const name of readdirSync(modules).filter((each) => !each.startsWith('.'))) {
    symlinkSync(path.join(modules, name), path.join(root, 'node_modules', name), 'junction');
  }

  const [output, cache] = [path.join(root, 'dist'), path.join(root, 'node_modules/.cache/imagegen')];
  const images = path.join(output, tool === 'vite' ? 'assets' : '_astro');
  const namesIn = (folder) => (existsSync(folder) ? readdirSync(folder) : []);
  const hasImages = () => namesIn(images).some((name) => /\.(?:jpg|png|webp)/.test(name));

  /** `writing` resolves when the first image shows in the output, or the build has ended. */
  function start() {
    const env = { ...process.env, ASTRO_TELEMETRY_DISABLED: '1' };
    const child = spawn(process.execPath, ['run-tool.js', tool, 'build', root], { cwd: root, env });
    let log = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (log += chunk));
    async function writing() {
      while (child.exitCode === null && child.signalCode === null && !hasImages()) await sleep(2);
    }
    return { child, writing, ended: once(child, 'close').then(([code, signal]) => ({ code, signal, log })) };
  }

  /** Removes the output, and this share of the cache. */
  function reset(share) {
    rmSync(output, { recursive: true, force: true });
    for (const name of namesIn(cache)) if (Math.random() < share) rmSync(path.join(cache, name));
  }

  const hasHalfFiles = () => [...namesIn(images), ...namesIn(cache)].some((name) => name.endsWith('.tmp'));
  return { output, start, reset, hasImages, hasHalfFiles };
}

async function buildClean(site) {
  const started = performance.now();
  const build = site.start();
  await build.writing();
  const firstImage = performance.now();
  const { code, log } = await build.ended;
  if (code !== 0) throw new Error(log);
  const now = performance.now();
  return { files: snapshot(site.output), wholeMs: now - started, writingMs: now - firstImage };
}

async function tryTool(root, tool, check) {
  const site = makeSite(root, tool);
  const clean = await buildClean(site);
  const counts = { kills: 0, clean: 0, amongImages: 0, midFile: 0 };
  while (counts.kills < KILLS) {
    site.reset(Math.random() < 0.5 ? 1 : 0.5);
    const hadHalfFiles = site.hasHalfFiles();
    const { child, writing, ended } = site.start();
    // Most of a build is the bundler's own start, so every other kill is aimed at the time when images are written.
    const isAimed = counts.kills % 2 === 1;
    const delay = Math.random() * (isAimed ? clean.writingMs : clean.wholeMs);
    if (isAimed) await writing();
    await Promise.race([sleep(delay), ended]);
    child.kill('SIGKILL');
    const { code, signal, log } = await ended;
    if (code) throw new Error(log);
    if (!signal) continue;

    counts.kills++;
    counts.amongImages += Number(site.hasImages());
    counts.midFile += Number(!hadHalfFiles && site.hasHalfFiles());
    const next = await site.start().ended;
    const files = next.code === 0 ? snapshot(site.output) : {};
    const names = Object.keys({ ...clean.files, ...files });
    const wrong = names.filter((name) => files[name] !== clean.files[name]);
    if (wrong.length === 0) counts.clean++;
    else check(false, `${tool}, kill ${counts.kills}: ${next.code === 0 ? `${wrong} differ` : next.log}`);
  }
  const when = `${counts.amongImages} came after the first image, and at least ${counts.midFile} left half a file`;
  check(counts.clean === KILLS, `${tool}: the next build was clean after ${counts.clean} of ${KILLS} kills; ${when}`);
}

export async function run(folder, check) {
  await tryRewrite(path.join(folder, 'rewrite'), queries, KILLS, check);
  for (const tool of Object.keys(configs)) await tryTool(path.join(folder, tool), tool, check);
}
