import { cacheFilesIn, messageOf, prune } from '@imagegen/core';
import { counted, describeBytes } from '@imagegen/core/explain/amounts';
import { type Command, jsonFlag, UsageError } from '../command.ts';
import { printJson } from '../report.ts';
import { openSite, siteFlags } from '../site.ts';

const ACTIONS = ['info', 'prune', 'clear'];

interface Amount {
  files: number;
  bytes: number;
}

function measure(folder: string): Amount {
  const files = cacheFilesIn(folder);
  return { files: files.length, bytes: files.reduce((sum, { bytes }) => sum + bytes, 0) };
}

const describeAmount = ({ files, bytes }: Amount): string => `${counted(files, 'file')}, ${describeBytes(bytes)}`;

function bytesIn(written: string): number {
  const [, digits, prefix = ''] = /^(\d+(?:\.\d+)?) ?([kmg]?)b?$/i.exec(written) ?? [];
  const bytes = Math.round(Number(digits) * 1000 ** ['', 'k', 'm', 'g'].indexOf(prefix.toLowerCase()));
  if (bytes >= 1) return bytes;
  throw new UsageError(`--cache-size takes a size such as 500MB, not "${written}".`);
}

export const cache: Command = {
  summary: 'Measure the cache, bring it within its size, or empty it.',
  details: 'prune drops what was used least recently. Neither it nor clear touches a file that is not ours.',
  operands: ACTIONS.join('|'),
  flags: {
    'cache-size': { value: 'size', help: 'The most that it may hold, such as 500MB (default: the cacheSize option)' },
    ...jsonFlag,
    ...siteFlags,
  },

  async run(flags, [action = '', ...more]) {
    if (!ACTIONS.includes(action) || more.length > 0) throw new UsageError(`cache takes one of ${ACTIONS.join(', ')}.`);
    const { settings } = await openSite(flags, { cacheSize: flags['cache-size']?.map(bytesIn).at(-1) });
    const { cacheDir: folder, cacheSize: maxBytes } = settings;
    const before = measure(folder);
    try {
      if (action !== 'info') prune(folder, action === 'clear' ? 0 : maxBytes);
    } catch (error) {
      console.error(`Error: ${messageOf(error)}. Check the permissions of ${folder}.`);
      return 1;
    }

    const left = action === 'info' ? before : measure(folder);
    const removed =
      action === 'info' ? undefined : { files: before.files - left.files, bytes: before.bytes - left.bytes };
    if (flags.json) printJson({ folder, ...left, maxBytes, removed });
    else {
      if (removed) console.log(`Removed ${describeAmount(removed)}.`);
      console.log(`${folder} holds ${describeAmount(left)} of at most ${describeBytes(maxBytes)}.`);
    }
    return 0;
  },
};
