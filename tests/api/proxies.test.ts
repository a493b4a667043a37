import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { folderOf } from '../support/archives.js';
import { imageConfig, manualConfig, startNginx } from '../support/nginx.js';
import { post } from '../support/pages.js';
import { need } from '../support/programs.js';
import { TOKEN, useService } from '../support/service.js';

const client = useService({ LAZYPRESS_MAX_UPLOAD_BYTES: '1MiB' });
const run = promisify(execFile);
const port = () => new URL(client.origin).port;

it("an early refusal of a large body gets through the manual's nginx", async () => {
  need('nginx', 'curl');
  const { origin } = await startNginx(manualConfig(port()));
  const cwd = folderOf({ body: Buffer.alloc(30_000_000) });
  const curl = async (...args) =>
    (await run('curl', ['-so/dev/null', '-w%{http_code}', ...args], { cwd }).catch((error) => error)).stdout;

  const upload = (token) =>
    curl(
      '-H',
      `Authorization: Bearer ${token}`,
      '-H',
      'Expect:',
      '--data-binary',
      '@body',
      `${origin}/api/v1/sites/a/revisions`,
    );
  for (let round = 0; round < 8; round++)
    expect([await upload(TOKEN), await upload('')]).toEqual(['413', '401']);
});

it("the manual's and the image's nginx pass on the largest headers that a site can have", async () => {
  need('nginx');
  // Short names with empty values take the most room for the bytes that count toward the limit.
  const names = Array.from({ length: 4000 }, (_, number) => number.toString(36));
  const target = `/${'x'.repeat(32 * 1024 - 1)}`;
  const { name } = await client.publish({
    _headers: `/*\n${names.map((each) => `  ${each}:\n`).join('')}`,
    _redirects: `/longest ${target}\n/too-long ${target}x`,
  });
  const get = (to, path) => {
    const socket = connect(to, '127.0.0.1');
    socket.write(`GET ${path} HTTP/1.0\r\nHost: ${name}.press.test\r\n\r\n`);
    return text(socket);
  };
  for (const config of [manualConfig(port()), imageConfig([port(), port()])]) {
    const proxy = await startNginx(config);
    const answer = await get(proxy.port, '/longest');
    expect(answer.slice(0, 12)).toBe('HTTP/1.1 301');
    expect([answer.includes(`${target}\r\n`), answer.includes('\r\n200: \r\n')]).toEqual([true, true]);
    expect(await get(proxy.port, '/too-long')).toMatch(/^HTTP\/1.1 500.*more than 32 KiB/s);
  }
});

it("an idle connection outlasts Caddy's two minutes", async () => {
  const { headers } = await fetch(`${client.origin}/healthz`);
  expect(Number(/timeout=(\d+)/.exec(headers.get('keep-alive'))[1])).toBeGreaterThan(120);
});

it('the host of an absolute URL in the request line wins over Host', async () => {
  const [one, two] = [await client.publish({ 'a.txt': 'one' }), await client.publish({ 'a.txt': 'two' })];
  const socket = connect(port(), '127.0.0.1');
  await once(socket, 'connect');
  socket.write(
    `GET HTTP://${two.name}.Press.test:80/a.txt?x HTTP/1.1\r\nHost: ${one.name}.press.test\r\nConnection: close\r\n\r\n`,
  );
  expect(await text(socket)).toMatch(/^HTTP\/1.1 200.*\r\n\r\ntwo$/s);
});

it('hits that are sent together come back in order, to a client that has closed its side', async () => {
  const site = await client.publish({ 'a.txt': 'one', 'b.txt': 'two' });
  const paths = ['/a.txt', '/b.txt', '/a.txt', '/b.txt'];
  for (const path of paths) await site.text(path);
  const socket = connect(port(), '127.0.0.1');
  socket.end(paths.map((path) => `GET ${path} HTTP/1.1\r\nHost: ${site.name}.press.test\r\n\r\n`).join(''));
  expect((await text(socket)).match(/(?<=\r\n\r\n).../g)).toEqual(['one', 'two', 'one', 'two']);
});

it('a client that has closed its side gets a render, a streamed file, an error and a write', async () => {
  const { name } = await client.publish({ 'a.md': 'Rendered', 'b.txt': 'stored' });
  const head = `HTTP/1.1\r\nHost: press.test\r\nAuthorization: Bearer ${TOKEN}\r\n`;
  for (const [request, answer] of [
    [`GET /sites/${name}/a/ ${head}\r\n`, /^HTTP\/1.1 200.*Rendered.*<\/html>/s],
    [`GET /sites/${name}/b.txt HTTP/1.0\r\n\r\n`, /^HTTP\/1.1 200.*stored$/s],
    [`GET /sites/${name}/missing ${head}\r\n`, /^HTTP\/1.1 404/],
    [`GET /api/v1/sites/${name}/files/b.txt ${head}\r\n`, /^HTTP\/1.1 200.*stored/s],
    [`PUT /api/v1/sites/${name}/files/c.txt ${head}Content-Length: 3\r\n\r\nnew`, /^HTTP\/1.1 201.*\}$/s],
    [`PUT /api/v1/sites/${name}/files/c.txt ${head}Content-Length: 9\r\n\r\ncut`, /^HTTP\/1.1 400/],
  ])
    expect(await text(connect(port(), '127.0.0.1').end(request))).toMatch(answer);
  expect(await client.site(name).text('/c.txt')).toBe('new');
});

it('a .svgz is SVG with its encoding, and is not compressed twice', async () => {
  const site = await client.publish({ 'a.svgz': gzipSync('<svg/>') });
  const response = await site
    .get('/a.svgz')
    .expect('Content-Encoding', 'gzip')
    .expect('Content-Type', /^image\/svg\+xml/);
  expect(response.text).toBe('<svg/>');
});

it('feeds, and no pages, can be read from another origin', async () => {
  const site = await client.publish({ 'a.md': post('A', '2020-01-01') });
  for (const path of ['/rss.xml', '/atom.xml', '/feed.json']) {
    const { headers } = await site.get(path).expect('Access-Control-Allow-Origin', '*');
    await site
      .get(path)
      .set('If-None-Match', headers.etag)
      .expect(304)
      .expect('Access-Control-Allow-Origin', '*');
  }
  expect((await site.get('/a/')).headers).not.toHaveProperty('access-control-allow-origin');
});

it("openapi.yaml gives a form's file as binary, and names headers that the responses have", async () => {
  const { paths } = parse(readFileSync('openapi.yaml', 'utf8'));
  const operation = (end, method) => Object.entries(paths).find(([path]) => path.endsWith(end))[1][method];
  expect(
    operation('/revisions', 'post').requestBody.content['multipart/form-data'].schema.properties.file.format,
  ).toBe('binary');
  const site = await client.publish({ 'a.txt': 'A' });
  for (const [end, path, expected] of [
    ['/files/{path}', '/files/a.txt', 'ETag'],
    ['/archive', '/archive', 'Content-Disposition'],
  ]) {
    const named = Object.keys(operation(end, 'get').responses[200].headers);
    expect(named).toContain(expected);
    expect(Object.keys((await site.api('GET', path)).headers)).toEqual(
      expect.arrayContaining(named.map((name) => name.toLowerCase())),
    );
  }
});
