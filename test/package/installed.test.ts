import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, test } from 'vitest';
import { makeFolder, writeFiles } from '../support/folders.ts';
import { quadrants } from '../support/pictures.ts';
import { outputIn, url } from '../support/sites.ts';

const CHECKOUT = path.join(import.meta.dirname, '../..');

/** Fails with all that the command has printed. */
async function run(command: string, args: string[], cwd: string, env = {}) {
  const own = Object.entries(process.env).filter(([name]) => !/^(VITEST|NODE_ENV|npm_config_local_prefix)/.test(name));
  const options = { cwd, env: { ...Object.fromEntries(own), ...env }, maxBuffer: 2 ** 26 };
  const { stdout } = await promisify(execFile)(command, args, options).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

let tarball: string;
beforeAll(async () => {
  const folder = makeFolder();
  await run('npm', ['pack', '--pack-destination', folder], CHECKOUT);
  const { name, version } = JSON.parse(readFileSync(path.join(CHECKOUT, 'package.json'), 'utf8'));
  tarball = path.join(folder, `${name}-${version}.tgz`);
});

describe.each([
  { astro: 7, vite: 8, mdx: 8, node: 11 },
  { astro: 6, vite: 7, mdx: 5, node: 10 },
  { astro: 5, vite: 6, mdx: 4, node: 9 },
])('the packed package beside Astro $astro and Vite $vite', ({ astro, vite, mdx, node }) => {
  let root: string;
  beforeAll(async () => {
    root = makeFolder({ 'package.json': '{ "type": "module" }' });
    const peers = [`astro@${astro}`, `vite@${vite}`, `@astrojs/mdx@${mdx}`, `@astrojs/node@${node}`, 'sass'];
    await run('npm', ['install', '--no-audit', '--no-fund', tarball, ...peers], root);
  }, 600_000);

  test('builds and serves the main fixtures', async () => {
    const fixtures = ['vite-build', 'vite-problems', 'astro-build', 'astro-problems', 'dev', 'on-demand'];
    const args = ['vitest', 'run', '--project', 'main', ...fixtures.map((name) => `test/sites/${name}.test.ts`)];
    const report = await run('npx', args, CHECKOUT, {
      FIXTURE_MODULES: path.join(root, 'node_modules'),
      NO_COLOR: '1',
    });
    expect(report).toContain(`${fixtures.length} passed (${fixtures.length})`);
  });

  test("builds a site with Vite's own command, on the Node that runs npm", async () => {
    writeFiles(root, {
      'vite.config.js': `import imagegen from 'imagegen/vite'; export default { plugins: [imagegen()] };`,
      'index.html': `<img src="${url(20)}"><img src="/ImageGen.ashx?text=Hello&width=200&height=60">`,
      'src/assets/photo.jpg': await quadrants(400, 200).jpeg().toBuffer(),
    });
    await run(process.env.npm_node_execpath ?? process.execPath, ['node_modules/vite/bin/vite.js', 'build'], root);
    const built = outputIn(path.join(root, 'dist'));
    expect(await built.withSizes(built.read('index.html'))).toBe(
      '<img src="/assets/[20x10.jpg]"><img src="/assets/[200x60.gif]">',
    );
  });
});
