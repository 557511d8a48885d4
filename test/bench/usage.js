// Loaded into each measured process, so that all report their own use in the same way.
import { readFileSync, writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

function usage() {
  const own = process.resourceUsage();
  if (process.platform !== 'linux') return own;
  // Linux carries a parent's `maxRSS` over to its child.
  return { ...own, maxRSS: Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]) };
}

if (isMainThread) process.on('exit', () => writeSync(3, JSON.stringify(usage())));
