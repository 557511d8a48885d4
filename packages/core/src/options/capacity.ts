import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { MB } from '../errors/limits.ts';

/** What the bundler needs, and then each render of a large photo. */
const RESERVED_BYTES = 256 * MB;
const BYTES_PER_RENDER = 128 * MB;

interface Machine {
  cores: number;
  /** A container's share of the processors as Linux states it: `150000 100000` is one and a half. */
  cpuQuota: string;
  memoryBytes: number;
  /** The size of Node's thread pool, which sharp works in. */
  threads: number;
}

function readOrEmpty(file: string): string {
  try {
    return readFileSync(`/sys/fs/cgroup/${file}`, 'utf8').trim();
  } catch {
    return '';
  }
}

/** Before Node 22, `availableParallelism` counts the host's cores even inside a container. */
function thisMachine(): Machine {
  return {
    cores: availableParallelism(),
    cpuQuota:
      readOrEmpty('cpu.max') || `${readOrEmpty('cpu/cpu.cfs_quota_us')} ${readOrEmpty('cpu/cpu.cfs_period_us')}`,
    memoryBytes: Math.min(process.constrainedMemory() || Infinity, totalmem()),
    threads: Number(process.env.UV_THREADPOOL_SIZE) || 4,
  };
}

/** One for each core: more take memory and save no time. Two at least, so that a slow render does not hold up all. */
export function defaultConcurrency({ cores, cpuQuota, memoryBytes, threads }: Machine = thisMachine()): number {
  const [quota = 0, period = 0] = cpuQuota.split(' ').map(Number);
  const allowedCores = quota > 0 && period > 0 ? Math.ceil(quota / period) : Infinity;
  const byMemory = Math.floor((memoryBytes - RESERVED_BYTES) / BYTES_PER_RENDER);
  return Math.max(1, Math.min(Math.max(2, Math.min(cores, allowedCores, threads)), byMemory));
}
