/**
 * The in-process harness for tests of rendering: the real import, store, evaluator and caches, with no HTTP server and
 * no worker process. Nothing here enforces a render's time or memory, or isolates a script from the host. Tests of
 * those, and of the API, use `useService`.
 */
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pino } from 'pino';
import { afterAll, beforeAll, expect } from 'vitest';
import { problemReply } from '#lazypress/api/http/problem-response';
import { resolveSite } from '#lazypress/api/serving/site-request';
import { SiteServer } from '#lazypress/api/serving/site-server';
import { readConfig } from '#lazypress/cli/config';
import { Problem } from '#lazypress/common/problem';
import { GarbageCollector } from '#lazypress/hosting/publishing/garbage-collector';
import { OneShotRenderer } from '#lazypress/hosting/publishing/one-shot-renderer';
import { Publisher } from '#lazypress/hosting/publishing/publisher';
import { ThemeFetcher } from '#lazypress/hosting/publishing/theme-fetcher';
import { SiteLifecycle } from '#lazypress/hosting/site-lifecycle';
import { Addresses } from '#lazypress/hosting/sites/addresses';
import { SiteReader } from '#lazypress/hosting/sites/site-reader';
import { SiteRegistry } from '#lazypress/hosting/sites/site-registry';
import { DIALECT_MARKERS } from '#lazypress/render/dialects/registry';
import { PAGE_PATTERN } from '#lazypress/render/markup/registry';
import { Storage } from '#lazypress/storage/storage';
import { tarOf } from './archives.js';
import { openEngine } from './in-process-jobs.js';
import { responseOf } from './responses.js';
import { environment, pageReader, runCounter, withoutGenerated } from './sites.js';

/** A renderer with a store of its own, for the tests of one file or block. `env` has the service's settings. */
export function useRenderer(env = {}) {
  const renderer = new Renderer(env);
  beforeAll(() => renderer.start());
  afterAll(() => renderer.close());
  return renderer;
}

/** Has the methods of `useService`'s client that need no API. */
class Renderer {
  #parts;
  #sites = 0;

  constructor(env) {
    this.env = env;
  }

  async start() {
    this.env = environment(this.env);
    this.#parts = await openParts(readConfig(this.env));
  }

  close() {
    return this.#parts.close();
  }

  /** Keeps only what is on disk, and reads `env` again. */
  async restart() {
    await this.close();
    await this.start();
  }

  runsOf = runCounter(() => this.#parts.jobs);

  /** Publishes files or an archive, under a new name unless one is given. Rejects if the site is refused. */
  async publish(files, { name = `site-${++this.#sites}`, strip } = {}) {
    const revision = await this.#parts.publisher.publishArchive(name, await uploadOf(files), { strip });
    const site = this.site(name);
    return Object.assign(site, { revision, diagnostics: revision.diagnostics });
  }

  site(name) {
    const get = (path) => responseOf(this.#serve(name, path));
    const edit = async (path, content) => ({
      body: await this.#parts.publisher.edit(name, path, content, {}),
    });
    const exportAll = (options = {}) =>
      whileOpen(async (done) =>
        textsOf(await this.#parts.reader.renderedFiles({ site: name }, options, done)),
      );
    return {
      name,
      get,
      ...pageReader(get),
      write: (path, content) => edit(path, Buffer.from(content)),
      remove: (path) => edit(path, undefined),
      configure: (settings) => this.#parts.sites.configure(name, settings),
      activate: (id) => this.#parts.publisher.activate(name, id, {}),
      check: () => whileOpen((done) => this.#parts.reader.check({ site: name }, done)),
      exportAll,
      export: async () => withoutGenerated(await exportAll()),
      sources: () =>
        whileOpen(async (done) => textsOf(await this.#parts.reader.sourceFiles({ site: name }, done))),
    };
  }

  /** The export of files that are rendered with no cache at all. `options` may have `strip`, `dialect` and `baseUrl`. */
  renderOnce(files, options = {}) {
    return whileOpen(async (done) => {
      const oneShot = await this.#parts.oneShots.open(await uploadOf(files), options, done);
      return textsOf(oneShot.files({ skipErrors: options.skipErrors }));
    });
  }

  /** The response for one file that is rendered on its own: its body, or the whole page if `query` is empty. */
  document(name, text, query = '&fragment=true') {
    const rendered = this.#parts.oneShots.document(name, Buffer.from(text), query.includes('fragment=true'));
    return responseOf(
      rendered.then(
        ({ body }) => ({ status: 200, headers: {}, body }),
        (error) => problemReply(Problem.from(error)),
      ),
    );
  }

  /** A document's body. */
  async fragment(name, text) {
    const response = await this.document(name, text);
    expect(response.status, response.text).toBe(200);
    return response.text;
  }

  async #serve(name, path) {
    const request = { method: 'GET', url: encodeNonAscii(path), headers: { host: `${name}.press.test` } };
    return this.#parts.server.reply(resolveSite(this.#parts, request), request);
  }
}

/** Wires the parts that publish and read a site, as `cli/services.ts` does. */
async function openParts(config) {
  const { limits, fixedClock, keptRevisions, collectMs, themeSource } = config;
  const log = pino({ level: 'silent' });
  const storage = await Storage.open({ ...config, isTemporary: true });
  const { backend } = storage;
  const addresses = new Addresses(config);
  const registry = new SiteRegistry({ backend, addresses, fixedClock });
  await registry.catchUp();
  const garbageCollector = new GarbageCollector({ sweeper: backend.sweeper, collectMs, onError: rethrow });
  const shared = {
    ...openEngine({ ...config, storage, log }),
    storage,
    addresses,
    registry,
    garbageCollector,
    importOptions: { limits, pagePattern: PAGE_PATTERN, markers: DIALECT_MARKERS },
    log,
    now: () => fixedClock ?? Date.now(),
  };
  const reader = new SiteReader(shared);
  const themes = new ThemeFetcher({ ...shared, themeSource });
  return {
    ...shared,
    reader,
    publisher: new Publisher({ ...shared, themes, keptRevisions }),
    oneShots: new OneShotRenderer(shared),
    sites: new SiteLifecycle({ ...shared, forget: (site) => backend.cache.forget(site) }),
    server: new SiteServer({ registry, reader, trustedProxies: [], log }),
    async close() {
      await shared.jobs.close();
      await garbageCollector.close();
      await storage.close();
    },
  };
}

function rethrow(error) {
  throw error;
}

/** An HTTP client sends a path in ASCII. */
const encodeNonAscii = (path) => path.replace(/[^!-~]+/g, encodeURI);

const uploadOf = async (files) => Readable.from(Buffer.isBuffer(files) ? files : await tarOf(files));

/** Calls `read` with the signal that tells a reader when to let go of a revision. */
async function whileOpen(read) {
  const reading = new AbortController();
  try {
    return await read(reading.signal);
  } finally {
    reading.abort();
  }
}

/** An archive's entries as `{name: text}`, in the form that `untar` gives. */
async function textsOf(entries) {
  const files = {};
  for await (const { name, content } of entries) {
    if (content === undefined) files[`${name}/`] = '';
    else files[name] = String(Buffer.isBuffer(content) ? content : await buffer(content.chunks));
  }
  return files;
}
