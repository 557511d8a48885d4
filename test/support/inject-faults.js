// Copied into a site and preloaded into its build, to cause the faults that FAULTS names. Permissions would not stop
// root, and a full disk needs a mount, so Node's own file functions are made to fail as the system would.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import path from 'node:path';

const { FAULTS, FAULT_CACHE: cache } = process.env;
const { readdirSync, readFileSync, rmSync, writeFileSync } = fs;
const IMAGE = /\.[\da-f]{16}\.(?:jpg|png|webp)/;

const isInCache = (file) => file.startsWith(cache);
const isOutputImage = (file) => !isInCache(file) && IMAGE.test(file);
const systemError = (code) => Object.assign(new Error(`${code}: the system refused`), { code });

/** Calls `hook` ahead of these functions, in their promised and their synchronous form. It may throw. */
function before(names, hook) {
  for (const name of names) {
    const [promised, direct] = [fs.promises[name], fs[`${name}Sync`]];
    fs.promises[name] = async (file, ...rest) => {
      hook(String(file), ...rest);
      return promised(file, ...rest);
    };
    fs[`${name}Sync`] = (file, ...rest) => {
      hook(String(file), ...rest);
      return direct(file, ...rest);
    };
  }
}

/** As on a real disk, the start of the file is written before the room runs out. */
function afterHalfOf(isChosen, end) {
  before(['writeFile'], (file, data) => {
    if (!isChosen(file, data)) return;
    writeFileSync(file, data.slice(0, data.length / 2));
    end();
  });
}

function runOutOfRoom() {
  throw systemError('ENOSPC');
}

/** A render starts by looking in the cache, so by then its plan is made. */
function atLookup(isDue, act) {
  const seen = [];
  let isDone = false;
  before(['readFile'], (file) => {
    if (isDone || !file.endsWith('.entry')) return;
    isDone = isDue(file, seen);
    seen.push(file);
    if (isDone) act();
  });
}

function spoilEntries() {
  const ways = [
    (file) => writeFileSync(file, readFileSync(file).subarray(0, -20)),
    (file) => writeFileSync(file, readFileSync(file).fill(0)),
    (file) => rmSync(file),
  ];
  for (const [index, name] of readdirSync(cache).entries()) ways[index % ways.length](path.join(cache, name));
}

const replacePhoto = () => writeFileSync('src/assets/photo.jpg', readFileSync('src/assets/other.png'));

const faults = {
  'spoilt-entries': () => atLookup(() => true, spoilEntries),
  'read-only-cache': () =>
    before(['mkdir', 'writeFile', 'rename', 'rm', 'utimes'], (file) => {
      if (isInCache(file)) throw systemError('EROFS');
    }),
  'full-cache': () => afterHalfOf((file, data) => isInCache(file) && data.length > 900, runOutOfRoom),
  'full-output': () => afterHalfOf((file) => isOutputImage(file) && file.includes('.webp'), runOutOfRoom),
  'killed-writing': () => afterHalfOf(isOutputImage, () => process.kill(process.pid, 'SIGKILL')),
  // The first reading is for the plan, and the second for a render.
  'changed-source': () => {
    let readings = 0;
    before(['readFile'], (file) => file.endsWith('photo.jpg') && ++readings === 2 && replacePhoto());
  },
  'changed-source-late': () => atLookup((file, seen) => seen.length > 8 && seen.includes(file), replacePhoto),
  // The encoder's own error: WebP has no room for so long a side.
  'encoder-error': async () => {
    const { prototype } = (await import('sharp')).default;
    const { webp } = prototype;
    prototype.webp = function (options) {
      return webp.call(this.resize(17_000, 1, { fit: 'fill' }), options);
    };
  },
};

for (const name of FAULTS.split(' ')) await faults[name]();
syncBuiltinESMExports();
