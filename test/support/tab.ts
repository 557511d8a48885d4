import { once } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { afterAll, expect, onTestFinished, vi } from 'vitest';
import { launchBrowser } from './browser.ts';

const browser = await launchBrowser();
afterAll(() => browser.close());

const types = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

/** Serves a built site under `base`, until the test ends. Pictures come late, so that a shift of the layout would show. */
export async function serve(folder: string, base = '/') {
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost');
    const named = path.join(folder, pathname.slice(base.length));
    const file = existsSync(named) && statSync(named).isDirectory() ? path.join(named, 'index.html') : named;
    if (!pathname.startsWith(base) || !existsSync(file)) return response.writeHead(404).end();
    const type = types[path.extname(file)];
    setTimeout(() => response.writeHead(200, type && { 'content-type': type }).end(readFileSync(file)), type ? 0 : 100);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** A tab that notes all that goes wrong in it. It closes when the test ends. */
export async function openTab(width = 1200) {
  const page = await browser.newPage({ viewport: { width, height: 800 } });
  onTestFinished(() => page.close());
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('response', (response) => response.status() >= 400 && faults.push(`${response.status()} ${response.url()}`));
  page.on('requestfailed', (request) => {
    // Leaving a page aborts what it still loads.
    if (request.failure().errorText !== 'net::ERR_ABORTED') faults.push(`failed: ${request.url()}`);
  });
  await page.addInitScript(() => {
    globalThis.shift = 0;
    new PerformanceObserver((list) => {
      for (const entry of list.getEntries()) globalThis.shift += entry.value;
    }).observe({ type: 'layout-shift', buffered: true });
  });

  /** The natural size of each picture, once it has decoded. */
  const sizes = () =>
    page.$$eval('img', (images) =>
      Promise.all(
        images.map(async (image) => {
          image.loading = 'eager';
          await image.decode().catch(() => Promise.reject(new Error(`${image.currentSrc} does not decode`)));
          return `${image.naturalWidth}x${image.naturalHeight}`;
        }),
      ),
    );
  return {
    page,
    faults,
    sizes,
    /** Waits, also across a reload. */
    expectSizes: (expected: string[]) =>
      vi.waitFor(async () => expect(await sizes(), faults.join()).toEqual(expected), 30_000),
    layoutShift: () => page.evaluate(() => globalThis.shift),
  };
}
