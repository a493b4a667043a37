import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Problem } from '../common/problem.js';

const GRACE_MS = 20_000;

export interface Listening {
  server: Server;
  port: number;
  /** Sets the request listener. Requests that arrive earlier wait for it. */
  setListener(listener: RequestListener): void;
  /** Takes no new connection, and gives the requests under way some time to finish. */
  close(): Promise<void>;
}

/** Binds the port before the service starts, because the service's URL may depend on it. */
export async function listen(port: number, host: string): Promise<Listening> {
  const early: Parameters<RequestListener>[] = [];
  const starting: RequestListener = (...exchange) => void early.push(exchange);
  // The proxy must be the one to close an idle connection. Caddy keeps one for two minutes, and some load balancers for ten.
  const server = createServer(
    {
      keepAliveTimeout: 620_000,
      headersTimeout: 30_000,
      requestTimeout: 3_600_000,
      connectionsCheckingInterval: 5000,
    },
    starting,
  ).listen(port, host);
  await once(server, 'listening').catch((error: Error) => {
    throw new Problem('conflict', `cannot listen on ${host}:${port}: ${error.message}`);
  });

  return {
    server,
    port: (server.address() as AddressInfo).port,
    setListener(listener) {
      server.off('request', starting).on('request', listener);
      for (const exchange of early.splice(0)) listener(...exchange);
    },
    async close() {
      for (const [request] of early) request.destroy();
      const sweep = setInterval(() => server.closeIdleConnections(), 20);
      const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS);
      await new Promise((resolve) => server.close(resolve));
      clearInterval(sweep);
      clearTimeout(deadline);
    },
  };
}
