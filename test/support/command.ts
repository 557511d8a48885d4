import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { makeFolder } from './folders.ts';

export const BIN = path.join(import.meta.dirname, '../../dist/bin.js');

/** Starts the built command. */
export function start(args, { cwd = makeFolder(), secret = '', encoding = 'utf8' } = {}) {
  const child = spawn(process.execPath, [BIN, ...args], { cwd, env: { ...process.env, IMAGEGEN_SECRET: secret } });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) {
    child[name].setEncoding(encoding).on('data', (chunk) => {
      output[name] += chunk;
    });
  }
  const printed = (pattern) => vi.waitUntil(() => pattern.exec(output.stdout), { timeout: 50_000 });
  return { child, printed, ended: once(child, 'close').then(([code]) => ({ code, ...output })) };
}

export const runIn = (cwd, ...args) => start(args, { cwd }).ended;

export async function jsonIn(cwd, ...args) {
  const { code, stdout, stderr } = await runIn(cwd, ...args, '--json');
  return { code, stderr, report: JSON.parse(stdout) };
}
