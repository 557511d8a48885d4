import { afterEach, beforeEach, vi } from 'vitest';
import { listen } from './servers.ts';
import { siteWith } from './sources.ts';

beforeEach(() => {
  for (const name of ['http_proxy', 'https_proxy', 'no_proxy']) {
    for (const each of [name, name.toUpperCase()]) vi.stubEnv(each, undefined);
  }
});
afterEach(() => void vi.unstubAllEnvs());

export const reply =
  (status, headers = {}, body = '') =>
  (_request, response) =>
    // Node's own Date would not follow a test's clock.
    response.writeHead(status, { date: new Date().toUTCString(), ...headers }).end(body);

/** Sends `body`, or 304 to a request that has its ETag. */
export const serve =
  (body, headers = {}) =>
  (request, response) => {
    const isKnown = headers.etag && request.headers['if-none-match'] === headers.etag;
    return (isKnown ? reply(304, headers) : reply(200, headers, body))(request, response);
  };

/** A remote host that records its requests. Assign `answer` to change what it does. */
export async function mockHost(answer) {
  const mock = { answer, requests: [], urls: () => mock.requests.map(({ url }) => url) };
  const server = await listen((request, response) => {
    mock.requests.push(request);
    mock.answer(request, response);
  });
  return Object.assign(mock, server);
}

/** A mock host, and a site that lists it. `image` is a picture on it. */
export async function remoteSite(answer, options = {}, files = {}) {
  const mock = await mockHost(answer);
  const site = await siteWith(files, { remoteDomains: [mock.host], ...options });
  return { ...site, mock, image: `${mock.origin}/photos/a.png` };
}
