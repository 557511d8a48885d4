import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import {
  createMiddleware,
  type Engine,
  HANDLER_NAME,
  ImageGenError,
  type ImageGenWarning,
  messageOf,
} from '@imagegen/core';
import { exampleKeysNotices } from '@imagegen/core/explain/example-keys';
import { type Command, type FlagValues, UsageError } from '../command.ts';
import { exposureWarning } from '../exposure.ts';
import { describeProblem, printWarnings } from '../report.ts';
import { openSite, siteFlags } from '../site.ts';

const DEFAULT_HOST = '127.0.0.1';
const DEFAULT_PORT = '8080';
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
/** How long answers that are under way get to finish. Container runtimes kill after ten seconds. */
const GRACE_MS = 8000;
/** Visitors can cause any number of different warnings. */
const MAX_REMEMBERED = 1000;

function portOf(flags: FlagValues): number {
  const port = flags.port?.at(-1) ?? DEFAULT_PORT;
  if (/^\d+$/.test(port) && Number(port) <= 65_535) return Number(port);
  throw new UsageError(`--port takes a number from 0 to 65535, not "${port}".`);
}

function warningLog(): (warnings: readonly ImageGenWarning[]) => void {
  const logged = new Set<string>();
  return (warnings) => {
    for (const text of warnings.map(describeProblem)) {
      if (logged.has(text)) continue;
      if (logged.size === MAX_REMEMBERED) logged.clear();
      logged.add(text);
      console.error(`Warning: ${text}`);
    }
  };
}

/** Requests go to standard output, and what visitors are not told of errors to standard error. */
function loggingHandler(engine: Engine): RequestListener {
  const logWarnings = warningLog();
  logWarnings(engine.standingWarnings());
  printWarnings(exampleKeysNotices(engine));
  const middleware = createMiddleware(engine, {
    onPlan: ({ warnings }) => logWarnings([...engine.standingWarnings(), ...warnings]),
    onError: (error) => console.error('Error:', error instanceof ImageGenError ? describeProblem(error) : error),
  });
  return (request, response) => {
    const start = performance.now();
    response.once('close', () => {
      const status = response.writableEnded ? response.statusCode : 'aborted';
      const time = `${Math.round(performance.now() - start)} ms`;
      console.log(`${new Date().toISOString()} ${status} ${request.method} ${request.url} ${time}`);
    });
    middleware(request, response);
  };
}

/** Resolves once a signal has come and the last answer has gone. A second signal ends the process at once. */
async function untilStopped(server: Server): Promise<void> {
  const stop = (): void => {
    for (const signal of SIGNALS) process.off(signal, stop);
    console.log('Stopping.');
    server.close();
    // A kept-alive connection would else stay open after its answer.
    setInterval(() => server.closeIdleConnections(), 50).unref();
    setTimeout(() => server.closeAllConnections(), GRACE_MS).unref();
  };
  for (const signal of SIGNALS) process.on(signal, stop);
  await once(server, 'close');
}

export const serve: Command = {
  summary: `Answer ${HANDLER_NAME} URLs over HTTP. With IMAGEGEN_SECRET set, they must be signed.`,
  flags: {
    port: { value: 'number', short: 'p', help: `The port, or 0 for any free one (default: ${DEFAULT_PORT})` },
    host: { value: 'address', help: `The address to listen on (default: ${DEFAULT_HOST})` },
    ...siteFlags,
  },

  async run(flags) {
    const wantedPort = portOf(flags);
    const engine = await openSite(flags);
    // Node's own bound on a URL and its headers is below ours on a query.
    const maxHeaderSize = Math.min(Math.ceil(engine.settings.limits.queryBytes) + 16_384, 2 ** 31 - 1);
    const server = createServer({ maxHeaderSize }, loggingHandler(engine));
    try {
      // To Node, an empty host means every interface.
      await once(server.listen(wantedPort, flags.host?.at(-1) || DEFAULT_HOST), 'listening');
    } catch (error) {
      console.error(`Error: ${messageOf(error)}. Try another --port or --host.`);
      return 1;
    }

    const stopped = untilStopped(server);
    const { address, port } = server.address() as AddressInfo;
    const warning = exposureWarning(address, engine.settings.secret);
    if (warning) console.error(`Warning: ${warning}`);
    console.log(`Serving http://${isIPv6(address) ? `[${address}]` : address}:${port}/${HANDLER_NAME}`);
    await stopped;
    return 0;
  },
};
