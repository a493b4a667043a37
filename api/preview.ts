/** Serves one site to its author: every page, an error's included, reloads itself when the sources change. */
import type { RequestListener, ServerResponse } from 'node:http';
import { getRequestListener, type HttpBindings } from '@hono/node-server';
import type { Press } from '../render/engine/press.js';
import { readAsset } from '../render/markup/assets.js';
import type { Problem } from '../storage/problem.js';
import { errorResponse } from './serving/error-page.js';
import { serveSite } from './serving/serve.js';
import { splitUrl } from './serving/target.js';

const EVENTS_PATH = '/.lazypress/events';
const RELOAD = readAsset(import.meta.url, 'reload.html');

export class Preview {
  readonly listener: RequestListener;
  readonly #press: Press;
  readonly #site: string;
  readonly #watchers = new Set<ServerResponse>();
  #version = Date.now();
  #problem: Problem | undefined;

  constructor(press: Press, site: string) {
    this.#press = press;
    this.#site = site;
    const pages = getRequestListener((_, http) => this.#page(http as HttpBindings));
    this.listener = (request, response) =>
      request.url === EVENTS_PATH ? this.#watch(response) : void pages(request, response);
  }

  /** `problem` is why the sources could not be published, if they could not. */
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
    this.#tell(response.writeHead(200, { 'Content-Type': 'text/event-stream' }));
  }

  #tell(watcher: ServerResponse): void {
    watcher.write(`data: ${this.#version}\n\n`);
  }

  async #page(http: HttpBindings): Promise<Response> {
    const { incoming } = http;
    const script = RELOAD.replace('{EVENTS}', EVENTS_PATH).replace('{VERSION}', String(this.#version));
    // The script is added to the plain body, and no browser may keep an old one.
    delete incoming.headers['accept-encoding'];
    delete incoming.headers['if-none-match'];
    const target = { ...splitUrl(incoming.url ?? '/'), site: this.#site, prefix: '', isOnServiceHost: false };
    const response = this.#problem
      ? errorResponse(this.#problem, 500, incoming, {})
      : await serveSite(this.#press, target, http);
    if (!response.headers.get('Content-Type')?.startsWith('text/html') || response.status === 206)
      return response;

    const headers = new Headers(response.headers);
    for (const name of ['Content-Length', 'ETag']) headers.delete(name);
    return new Response(Buffer.concat([Buffer.from(await response.arrayBuffer()), Buffer.from(script)]), {
      status: response.status,
      headers,
    });
  }
}
