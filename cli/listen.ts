import { once } from 'node:events';
import type { RequestListener, Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { GracefulServer } from '../api/http/graceful-server.js';
import { Problem } from '../common/problem.js';

export const DEFAULT_GRACE_MS = 20_000;

export interface Listening {
  server: Server;
  port: number;
  /** Sets the request listener. Requests that arrive earlier wait for it. */
  setListener(listener: RequestListener): void;
  /** Takes no new connection, and lets the requests under way finish. Resolves to false if the grace ran out first. */
  close(): Promise<boolean>;
}

/** Binds the port before the service starts, because the service's URL may depend on it. */
export async function listen(port: number, host: string, graceMs = DEFAULT_GRACE_MS): Promise<Listening> {
  const early: Parameters<RequestListener>[] = [];
  const starting: RequestListener = (...exchange) => void early.push(exchange);
  const graceful = new GracefulServer({
    // The proxy must be the one to close an idle connection. Caddy keeps one for two minutes, and some load balancers for ten.
    keepAliveTimeout: 620_000,
    headersTimeout: 30_000,
    requestTimeout: 3_600_000,
    connectionsCheckingInterval: 5000,
  });
  const { server } = graceful;
  // A client may close its side once it has sent its request (RFC 9112 §9.6). Without this
  // undocumented switch, Node then drops every answer that is not ready yet.
  Object.assign(server, { httpAllowHalfOpen: true });
  server.on('request', starting).listen(port, host);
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
    close() {
      for (const [request] of early) request.destroy();
      return graceful.stop(graceMs);
    },
  };
}
