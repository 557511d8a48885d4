import { execFile, execFileSync } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';

export const MB = 1024 * 1024;
export const CAP = 512 * MB;
export const canCap = process.platform === 'linux';

/** V8 reserves hundreds of megabytes that it never touches, and the kernel's limit counts them. */
function untouchedKilobytes() {
  const script = "require('fs').readFileSync('/proc/self/status', 'utf8')";
  const status = execFileSync(process.execPath, ['--print', script], { encoding: 'utf8' });
  const [reserved, used] = ['VmData', 'VmRSS'].map((name) => new RegExp(`${name}:\\s*(\\d+)`).exec(status)[1]);
  return reserved - used;
}

/** Runs Node. With `isCapped`, Linux refuses any allocation, native or not, that would take it past CAP. */
export async function runNode(args, { input = '', isCapped = false } = {}) {
  const limit = () => `ulimit -d ${CAP / 1024 + untouchedKilobytes()} && exec "$0" "$@"`;
  const [command, ...rest] = [...(isCapped && canCap ? ['sh', '-c', limit()] : []), process.execPath, ...args];
  const env = { ...process.env, NO_PROXY: '127.0.0.1', no_proxy: '127.0.0.1' };
  const running = promisify(execFile)(command, rest, { env, maxBuffer: 16 * MB });
  running.child.stdin.end(input);
  return (await running).stdout;
}

/** Renders each `{ query, options }` in one new process, and gives its outcome, its time and the peak memory so far. */
export async function measure(requests, { isCapped } = {}) {
  const child = path.join(import.meta.dirname, 'measured-child.js');
  return JSON.parse(await runNode([child], { input: JSON.stringify(requests), isCapped }));
}
