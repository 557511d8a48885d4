import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** A server on loopback, for the length of one test. */
export async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(stop);
  const host = `127.0.0.1:${server.address().port}`;
  return { server, host, origin: `http://${host}`, stop };
}

/** Unlike `fetch`, it sends the path and the headers exactly as given. */
export async function send(origin, path, options = {}) {
  const [response] = await once(request(origin, { path, agent: false, ...options }).end(), 'response');
  const body = await buffer(response);
  return { status: response.statusCode, headers: response.headers, body, text: body.toString() };
}
