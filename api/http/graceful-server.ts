import {
  createServer,
  type IncomingMessage,
  type Server,
  type ServerOptions,
  ServerResponse,
} from 'node:http';
import { type AddressInfo, type Socket, Server as TcpServer } from 'node:net';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { hasUndeliveredBytes } from './undelivered.js';

/** Idle connections are closed only after this long without traffic, since a request may be on its way over one. */
const QUIET_MS = 1000;
/** How long a steady flood of new connections can keep the port open. */
const MAX_ACCEPT_MS = 1000;
const POLL_MS = 20;

/**
 * An HTTP server that can stop without failing a request. Node's own `close()` cannot: it destroys each connection
 * whose last response has been ended, even if most of it is unsent or the next request is arriving.
 */
export class GracefulServer {
  readonly server: Server;
  /** Each open connection, with the last request that came over it. */
  readonly #connections = new Map<Socket, IncomingMessage | undefined>();
  #accepted = 0;
  #stopped: Promise<boolean> | undefined;

  constructor(options: ServerOptions) {
    const isLast = (request: IncomingMessage): boolean =>
      this.#stopped !== undefined && this.#connections.get(request.socket) === request;
    this.server = createServer({ ...options, ServerResponse: closingResponse(isLast) });
    this.server.on('connection', (socket) => {
      this.#accepted++;
      this.#connections.set(socket, undefined);
      socket.once('close', () => this.#connections.delete(socket));
    });
    this.server.on('request', (request) => this.#connections.set(request.socket, request));
  }

  /** Resolves to true once every client has its answer, or to false if some were cut off after `graceMs`. */
  stop(graceMs: number): Promise<boolean> {
    this.#stopped ??= this.#stop(performance.now() + graceMs);
    return this.#stopped;
  }

  async #stop(deadline: number): Promise<boolean> {
    const { port } = this.server.address() as AddressInfo;
    const isInTime = (): boolean => performance.now() < deadline;
    await this.#closePort();
    await this.#drain(isInTime);
    // Node's own close also ends the server's timers.
    this.server.close();
    const isDrained = [...this.#connections.keys()].every((socket) => socket.destroyed);
    this.server.closeAllConnections();
    if (!isDrained) return false;
    while (await hasUndeliveredBytes(port)) {
      if (!isInTime()) return false;
      await sleep(POLL_MS);
    }
    return true;
  }

  /**
   * Closing a port resets the connections that wait to be accepted, and Node accepts one in each turn of the event
   * loop. So the port is closed right after a turn that found none.
   */
  async #closePort(): Promise<void> {
    const deadline = performance.now() + MAX_ACCEPT_MS;
    await setImmediate();
    let before: number;
    do {
      before = this.#accepted;
      await setImmediate();
    } while (this.#accepted > before && performance.now() < deadline);
    TcpServer.prototype.close.call(this.server);
  }

  /** Waits for the connections to end. A busy one ends after its next answer, and the idle ones once all is quiet. */
  async #drain(isInTime: () => boolean): Promise<void> {
    let traffic = this.#countTraffic();
    let quietSince = performance.now();
    while (this.#connections.size > 0 && isInTime()) {
      await sleep(POLL_MS);
      // Timers run before sockets are read, so a request that has just arrived is not counted until now.
      await setImmediate();
      const before = traffic;
      traffic = this.#countTraffic();
      if (traffic !== before || this.#isSending()) quietSince = performance.now();
      else if (performance.now() - quietSince >= QUIET_MS) this.#closeIdle();
    }
  }

  #countTraffic(): number {
    let bytes = 0;
    for (const socket of this.#connections.keys()) bytes += socket.bytesRead + socket.bytesWritten;
    return bytes;
  }

  #isSending(): boolean {
    return [...this.#connections.keys()].some((socket) => socket.writableLength > 0);
  }

  #closeIdle(): void {
    this.server.closeIdleConnections();
    // Node does not count a connection as idle until it has had a request, and browsers open some in advance.
    for (const socket of this.#connections.keys()) if (socket.bytesRead === 0) socket.destroy();
  }
}

/** A class of responses that say `Connection: close` if `isLast` holds when their headers are written. */
function closingResponse(isLast: (request: IncomingMessage) => boolean): typeof ServerResponse {
  return class<Request extends IncomingMessage> extends ServerResponse<Request> {
    override writeHead(status: number, ...rest: unknown[]): this {
      if (isLast(this.req)) this.setHeader('Connection', 'close');
      return super.writeHead(status, ...(rest as []));
    }
  };
}
