import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, vi } from 'vitest';
import { makeFolder } from './folders.ts';
import { freePort } from './ports.ts';

/** On loopback, for the length of one test. */
export async function startRedis() {
  const port = await freePort();
  const redis = spawn('redis-server', ['--port', String(port), '--bind', '127.0.0.1', '--save', ''], {
    cwd: makeFolder(),
  });
  let log = '';
  redis.stdout.on('data', (chunk) => (log += chunk));
  const closed = once(redis, 'close');
  const stop = async () => {
    redis.kill();
    await closed;
  };
  onTestFinished(stop);
  await vi.waitFor(() => expect(log).toContain('Ready to accept connections'), 10_000);
  return { port, stop };
}
