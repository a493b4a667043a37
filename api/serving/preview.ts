/** The server behind `lazypress preview`. Every HTML page, error pages too, reloads when the sources change. */
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { readAsset } from '../../common/assets.js';
import type { Problem } from '../../common/problem.js';
import type { Downloads } from '../http/download.js';
import type { Reply } from '../http/reply.js';
import { sendReply } from '../http/reply.js';
import { errorReply } from './error-page.js';
import { splitUrl } from './site-request.js';
import type { SiteServer } from './site-server.js';

const EVENTS_PATH = '/.lazypress/events';
const RELOAD = readAsset(import.meta.url, 'reload.html');

export class Preview {
  readonly listener: RequestListener;
  readonly #sites: SiteServer;
  readonly #site: string;
  readonly #watchers = new Set<ServerResponse>();
  #version = Date.now();
  #problem: Problem | undefined;

  constructor(sites: SiteServer, downloads: Downloads, site: string) {
    this.#sites = sites;
    this.#site = site;
    this.listener = async (request, response) => {
      if (request.url === EVENTS_PATH) this.#watch(response);
      else sendReply(await this.#page(request), response, downloads);
    };
  }

  /** Tells open pages to reload. `problem` is why the new sources could not be published, if so. */
  changed(problem?: Problem): void {
    this.#problem = problem;
    this.#version++;
    for (const watcher of this.#watchers) this.#tell(watcher);
  }

  close(): void {
    for (const watcher of this.#watchers) watcher.destroy();
  }

  #watch(response: ServerResponse): void {
    this.#watchers.add(response.on('close', () => this.#watchers.delete(response)));
    // The server keeps a half-closed connection until its answer ends, which this one would never do.
    response.req.socket.once('end', () => response.destroy());
    this.#tell(response.writeHead(200, { 'Content-Type': 'text/event-stream' }));
  }

  #tell(watcher: ServerResponse): void {
    watcher.write(`data: ${this.#version}\n\n`);
  }

  async #page(incoming: IncomingMessage): Promise<Reply> {
    const script = RELOAD.replace('{EVENTS}', EVENTS_PATH).replace('{VERSION}', String(this.#version));
    // The reload script is appended to the body, so the body must be uncompressed and never a 304.
    delete incoming.headers['accept-encoding'];
    delete incoming.headers['if-none-match'];
    const siteRequest = {
      ...splitUrl(incoming.url ?? '/'),
      site: this.#site,
      prefix: '',
      isOnServiceHost: false,
    };
    const reply = this.#problem
      ? errorReply(this.#problem, 500, incoming, {})
      : await this.#sites.reply(siteRequest, incoming);
    const { status, body } = reply;
    if (!reply.headers['Content-Type']?.startsWith('text/html') || status === 206 || !Buffer.isBuffer(body))
      return reply;

    const { ETag, 'Content-Length': length, ...headers } = reply.headers;
    return { status, headers, body: Buffer.concat([body, Buffer.from(script)]) };
  }
}
