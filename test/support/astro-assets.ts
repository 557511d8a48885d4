import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll } from 'vitest';
import { PHOTO } from './sites.ts';

/** The origin of a host that lasts as long as the test file. It has the photo at every path but those with `gone`. */
export async function photoHost() {
  const host = createServer((request, response) =>
    request.url.includes('gone') ? response.writeHead(404).end() : response.end(PHOTO),
  );
  await once(host.listen(0, '127.0.0.1'), 'listening');
  afterAll(() => void host.close().closeAllConnections());
  return `http://127.0.0.1:${host.address().port}`;
}

export const astroPage = (template: string, script = '') =>
  `---\nimport { Image, Picture, getImage } from 'astro:assets';\nimport photo from '../assets/photo.jpg';\n${script}\n---\n<html><head></head><body>${template}</body></html>`;
