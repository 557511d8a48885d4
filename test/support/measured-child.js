// Renders the requests that come on standard input with the built package, and prints what each has cost.
import { readFileSync } from 'node:fs';
import { json } from 'node:stream/consumers';
import { createImageGen } from '../../dist/index.js';

/** On Linux, `maxRSS` starts from the size of the parent. */
function peakBytes() {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS * 1024;
  return /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1] * 1024;
}

async function outcomeOf({ query, options }) {
  try {
    const { data, width, height } = await (await createImageGen(options)).render(query);
    return { data, size: `${width}x${height}` };
  } catch ({ code, message }) {
    return { code, message };
  }
}

const results = [];
for (const request of await json(process.stdin)) {
  const [start, cpuAtStart] = [performance.now(), process.cpuUsage()];
  const { data, ...outcome } = await outcomeOf(request);
  const { user, system } = process.cpuUsage(cpuAtStart);
  const cost = { seconds: (performance.now() - start) / 1e3, cpuSeconds: (user + system) / 1e6, peak: peakBytes() };
  if (data) {
    const { default: sharp } = await import('sharp');
    const { width, height, pages = 1 } = await sharp(data, { limitInputPixels: false }).metadata();
    Object.assign(outcome, { decodedSize: `${width}x${height}`, frames: pages });
  }
  results.push({ ...outcome, ...cost });
}
console.log(JSON.stringify(results));
