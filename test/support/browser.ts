import { existsSync } from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';

/** Keeps the browser from calling home, so that it talks only to the servers that a test starts. */
const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

/** The Chromium on the PATH, headless. The caller closes it. */
export function launchBrowser(args: string[] = []) {
  const executablePath = (process.env.PATH ?? '')
    .split(path.delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => path.join(folder, name)))
    .find((file) => existsSync(file));
  if (!executablePath) throw new Error('These tests need `chromium` on the PATH. On Debian: apt-get install chromium');
  return chromium.launch({ executablePath, args: [...QUIET, ...args] });
}
