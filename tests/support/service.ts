import supertest from 'supertest';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { readConfig } from '#lazypress/cli/config';
import { startService } from '#lazypress/cli/server';
import { tarOf, untar } from './archives.js';
import { parseBody } from './responses.js';
import { encodePath, environment, pageReader, runCounter, TOKEN, withoutGenerated } from './sites.js';

export { encodePath, environment, TOKEN, withoutGenerated };

/** Keeps any body as `bytes` and `text`, and parses it if it is JSON. */
function parseAny(response, done) {
  const chunks = [];
  response.on('data', (chunk) => chunks.push(chunk));
  response.on('error', done);
  response.on('end', () => {
    const bytes = Buffer.concat(chunks);
    response.text = bytes.toString();
    done(null, parseBody(response.headers['content-type'], bytes));
  });
}

function filesOf(response) {
  expect(response.status, response.text).toBe(200);
  return untar(response.body);
}

/** A user of a running service. */
export class Client {
  origin = '';
  #sites = 0;

  request(method, path) {
    return supertest(this.origin)[method.toLowerCase()](path).buffer(true).parse(parseAny);
  }

  api(method, path, token = TOKEN) {
    return this.request(method, `/api/v1${path}`).auth(token, { type: 'bearer' });
  }

  upload(path, archive) {
    return this.api('POST', path)
      .type('application/x-www-form-urlencoded')
      .serialize((body) => body)
      .send(archive);
  }

  /** Publishes files or an archive, under a new name unless one is given. */
  async publish(files, { name = `site-${++this.#sites}`, query = '' } = {}) {
    const response = await this.upload(
      `/sites/${name}/revisions${query}`,
      Buffer.isBuffer(files) ? files : await tarOf(files),
    );
    expect(response.status, response.text).toBe(201);
    return Object.assign(this.site(name), {
      revision: response.body,
      diagnostics: response.body.diagnostics,
    });
  }

  site(name) {
    const get = (path) => this.request('GET', path).set('Host', `${name}.press.test`);
    const api = (method, path = '', token = TOKEN) => this.api(method, `/sites/${name}${path}`, token);
    const file = (method, path) => this.api(method, `/sites/${name}/files/${encodePath(path)}`);
    const download = async (what, options) =>
      filesOf(await api('GET', `/${what}?${new URLSearchParams({ format: 'tar', ...options })}`));
    return {
      name,
      get,
      ...pageReader(get),
      api,
      write: (path, content) =>
        file('PUT', path).type('application/octet-stream').send(Buffer.from(content)).expect(201),
      remove: (path) => file('DELETE', path).expect(200),
      configure: (settings) => api('PATCH').send(settings).expect(200),
      activate: (id) => api('POST', `/revisions/${id}/activate`).expect(200),
      check: async () => (await api('GET', '/check').expect(200)).body.diagnostics,
      exportAll: (options) => download('archive', options),
      export: async () => withoutGenerated(await download('archive')),
      sources: () => download('source'),
    };
  }

  /** The export of files that are rendered with no cache at all. `options` may have `strip`, `dialect` and `baseUrl`. */
  async renderOnce(files, options = {}) {
    const query = new URLSearchParams({ format: 'tar', ...options });
    return filesOf(
      await this.upload(`/render?${query}`, Buffer.isBuffer(files) ? files : await tarOf(files)),
    );
  }

  document(name, text, query = '&fragment=true') {
    return this.upload(`/render/document?name=${encodeURIComponent(name)}${query}`, Buffer.from(text));
  }

  /** A document's body. */
  async fragment(name, text) {
    const response = await this.document(name, text);
    expect(response.status, response.text).toBe(200);
    return response.text;
  }
}

/** The real service on a loopback port with a real data folder, for the tests of one file or block. */
export function useService(env = {}) {
  const client = clientOfNewService(env);
  beforeAll(() => client.start());
  afterAll(() => client.service.close());
  return client;
}

/** The real service for the current test alone, for a test of a limit among tests that run in process. */
export async function serviceForTest(env = {}) {
  const client = clientOfNewService(env);
  await client.start();
  onTestFinished(() => client.service.close());
  return client;
}

function clientOfNewService(env) {
  const client = Object.assign(new Client(), {
    env: undefined,
    service: undefined,
    async start() {
      client.env ??= environment(env);
      client.service = await startService(readConfig(client.env));
      client.origin = `http://127.0.0.1:${client.service.server.address().port}`;
    },
    runsOf: runCounter(() => client.service.services.jobs),
    async restart() {
      await client.service.close();
      await client.start();
    },
  });
  return client;
}
