import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';

export const CHECKOUT = path.join(import.meta.dirname, '../..');

/** Fails with all that the command has printed. */
export async function run(command: string, args: string[], cwd: string, env = {}) {
  const own = Object.entries(process.env).filter(([name]) => !/^(VITEST|NODE_ENV|npm_config_local_prefix)/.test(name));
  const options = { cwd, env: { ...Object.fromEntries(own), NO_COLOR: '1', ...env }, maxBuffer: 2 ** 26 };
  const { stdout } = await promisify(execFile)(command, args, options).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

export const install = (root: string, packages: string[]) =>
  run('npm', ['install', '--no-audit', '--no-fund', ...packages], root);

/** Vitest's global setup: packs the checkout once, for `inject('tarball')`. */
export async function setup({ provide }) {
  const folder = mkdtempSync(path.join(tmpdir(), 'imagegen-packed-'));
  await run('npm', ['pack', '--pack-destination', folder], CHECKOUT);
  provide('tarball', path.join(folder, readdirSync(folder)[0]));
  return () => rmSync(folder, { recursive: true });
}
