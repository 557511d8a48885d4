import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { filesFor, imagesOf, snapshot } from '../support/fault-site.js';
import { CHECKOUT, writeFiles } from './files.js';

const PAGES = 300;

/** Kills `imagegen rewrite` at any moment, among its images, and among its pages, which are in Windows-1252. */
export async function tryRewrite(root, queries, kills, check) {
  const site = path.join(root, 'site');
  const pages = Array.from({ length: PAGES }, (_, index) => [
    `${index}.html`,
    Buffer.from(`<p>\x80 caf\xe9</p>${imagesOf([queries[index % queries.length]])}`, 'latin1'),
  ]);
  writeFiles(root, filesFor('vite'));

  function reset() {
    rmSync(site, { recursive: true, force: true });
    if (Math.random() < 0.5) rmSync(path.join(root, 'node_modules'), { recursive: true, force: true });
    writeFiles(site, Object.fromEntries(pages));
  }
  function start() {
    const child = spawn(process.execPath, [path.join(CHECKOUT, 'dist/bin.js'), 'rewrite', 'site'], {
      cwd: root,
      stdio: 'ignore',
    });
    return { child, ended: once(child, 'close') };
  }
  const namedIn = (name) => readFileSync(path.join(site, name), 'latin1').match(/assets\/[\w.]+/g) ?? [];
  const moments = [
    { hasCome: () => true, spread: () => wholeMs },
    { hasCome: () => existsSync(path.join(site, 'assets')), spread: () => wholeMs / 4 },
    { hasCome: () => namedIn('99.html').length > 0, spread: () => 20 },
  ];

  reset();
  const started = performance.now();
  await start().ended;
  const [clean, wholeMs] = [snapshot(site), performance.now() - started];
  check(readdirSync(path.join(site, 'assets')).length === queries.length, 'rewrite: a clean run makes every image');

  const counts = { kills: 0, unbroken: 0, clean: 0, amongPages: 0 };
  while (counts.kills < kills) {
    reset();
    const { child, ended } = start();
    const { hasCome, spread } = moments[counts.kills % moments.length];
    while (child.exitCode === null && !hasCome()) await sleep(1);
    await Promise.race([sleep(Math.random() * spread()), ended]);
    child.kill('SIGKILL');
    if (!(await ended)[1]) continue;

    const [left, named] = [snapshot(site), pages.flatMap(([name]) => namedIn(name))];
    counts.kills++;
    counts.amongPages += Number(named.length > 0 && named.length < PAGES);
    counts.unbroken += Number(named.every((name) => left[name] === clean[name]));
    const [code] = await start().ended;
    counts.clean += Number(code === 0 && isDeepStrictEqual(snapshot(site), clean));
  }
  const when = `${counts.amongPages} came among the pages`;
  check(
    counts.unbroken === kills,
    `rewrite: no page named a missing file after ${counts.unbroken} of ${kills} kills; ${when}`,
  );
  check(counts.clean === kills, `rewrite: the next run was clean after ${counts.clean} of ${kills} kills`);
}
