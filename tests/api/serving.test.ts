import { randomBytes } from 'node:crypto';
import { beforeAll, describe, expect, it } from 'vitest';
import { hrefsOf, post, select } from '../support/pages.js';
import { useService } from '../support/service.js';

const client = useService();
const LARGE = randomBytes(9 * 1024 * 1024 + 17);
let site;

beforeAll(async () => {
  const files = {
    'notes/a.md': post('A', '2024-01-01'),
    'style.css': 'body { color: red }\n'.repeat(50),
    'digits.txt': '0123456789',
    'latin.html': Buffer.from('<meta charset="latin1">caf\xe9', 'latin1'),
    'large.bin': LARGE,
    'ça va #1 100%?.md': '# Odd',
    '.env': 'secret',
    '.hidden/a.md': 'secret',
    '.well-known/security.txt': 'Contact',
    '.well-known/.secret': 'secret',
    'lazypress.yaml': 'title: First',
  };
  site = await client.publish(files, { name: 'first' });
});

describe('a site is found', () => {
  it('by its host, in any case and with any port', async () => {
    await client.request('GET', '/notes/a/').set('Host', 'FIRST.press.test.:8080').expect(200);
    await client.request('GET', '/notes/a/').set('Host', 'other.press.test').expect(404);
  });

  it("under /sites/ on the service's host, in a sandbox", async () => {
    const { headers } = await client.request('GET', '/sites/first/notes/a/').expect(200);
    expect(headers['content-security-policy']).toMatch(/^sandbox allow-scripts allow-forms/);
    expect(headers['content-security-policy']).not.toContain('allow-same-origin');
    expect(headers['access-control-allow-origin']).toBe('*');
    expect((await site.get('/notes/a/')).headers['content-security-policy']).toBeUndefined();
  });

  it('at the root, if it was the first, until another takes that place', async () => {
    const second = await client.publish({ 'who.txt': 'second' });
    await client
      .request('GET', '/rss.xml')
      .expect(200)
      .expect('Content-Security-Policy', /^sandbox/);
    await second.api('PATCH').send({ default: true }).expect(200);
    expect((await client.request('GET', '/who.txt')).text).toBe('second');
    expect((await site.api('GET')).body.default).toBe(false);
  });

  it("with all of its paths on its own host, the service's included", async () => {
    const own = await client.publish({ healthz: 'mine', 'api/v1/sites': 'mine too' });
    expect([await own.text('/healthz'), await own.text('/api/v1/sites')]).toEqual(['mine', 'mine too']);
  });
});

describe('serving', () => {
  it('redirects a folder to its slash, keeping the prefix and the query', async () => {
    await site.get('/notes/a?x=1').expect(301).expect('Location', '/notes/a/?x=1');
    await client.request('GET', '/sites/first/notes').expect(301).expect('Location', '/sites/first/notes/');
    await client.request('GET', '/sites/first').expect(301).expect('Location', '/sites/first/');
    await site.get('//notes').expect(404);
  });

  it('has a strong ETag, 304 and 412', async () => {
    const { etag } = (await site.get('/notes/a/')).headers;
    expect(etag).toMatch(/^"[\w-]+"$/);
    const again = await site.get('/notes/a/').set('If-None-Match', `"x", W/${etag}`).expect(304);
    expect([again.headers.etag, again.headers.vary]).toEqual([etag, 'Accept-Encoding']);
    await site.get('/notes/a/').set('If-None-Match', '"other"').expect(200);
    await site.get('/notes/a/').set('If-Match', '"other"').expect(412);
  });

  it('answers HEAD with the length and no body, and refuses writes', async () => {
    await client
      .request('HEAD', '/sites/first/large.bin')
      .expect(200)
      .expect('Content-Length', `${LARGE.length}`);
    await client.request('POST', '/sites/first/').expect(405).expect('Allow', 'GET, HEAD');
  });

  it.each([
    ['gzip', 'gzip'],
    ['gzip, deflate, br', 'br'],
    ['br;q=0, gzip', 'gzip'],
    ['identity', undefined],
  ])('compresses for "%s" with %s', async (accepted, encoding) => {
    const { headers, text } = await site.get('/style.css').set('Accept-Encoding', accepted).expect(200);
    expect([headers['content-encoding'], headers.vary]).toEqual([encoding, 'Accept-Encoding']);
    expect(headers.etag.endsWith(`-${encoding}"`)).toBe(encoding !== undefined);
    expect(text).toBe('body { color: red }\n'.repeat(50));
  });

  it('serves ranges of static files', async () => {
    const range = (value) => site.get('/digits.txt').set('Range', value);
    expect((await range('bytes=2-4').expect(206).expect('Content-Range', 'bytes 2-4/10')).text).toBe('234');
    expect((await range('bytes=-3').expect(206)).text).toBe('789');
    expect((await range('bytes=-30').expect(206)).text).toBe('0123456789');
    await range('bytes=10-').expect(416).expect('Content-Range', 'bytes */10');
    await range('bytes=2-4').set('If-Range', '"stale"').expect(200);
  });

  it('streams a large file, whole or across the borders of its parts', async () => {
    expect((await site.get('/large.bin')).body.equals(LARGE)).toBe(true);
    const { body } = await site.get('/large.bin').set('Range', 'bytes=1048570-3145730').expect(206);
    expect(body.equals(LARGE.subarray(1048570, 3145731))).toBe(true);
  });

  it.each([
    ['/notes/a/', 'text/html; charset=utf-8'],
    ['/style.css', 'text/css; charset=utf-8'],
    ['/rss.xml', 'application/rss+xml; charset=utf-8'],
    ['/latin.html', 'text/html'],
    ['/large.bin', 'application/octet-stream'],
  ])('gives %s the type %s', async (path, type) => {
    await site.get(path).expect('Content-Type', type).expect('X-Content-Type-Options', 'nosniff');
  });

  it('takes any file name, in NFC or NFD', async () => {
    const path = `/${encodeURIComponent('ça va #1 100%?')}/`;
    expect(hrefsOf(await site.text('/'), 'listing')).toContain(path.slice(1));
    await site.get(path).expect(200);
    await site.get(`/${encodeURIComponent('ça va #1 100%?'.normalize('NFD'))}/`).expect(200);
    await site.get('/%ff').expect(400);
  });

  it.each([
    '/.env',
    '/%2eenv',
    '/.hidden/a/',
    '/.well-known/.secret',
    '/lazypress.yaml',
    '/notes/a.md',
    '/notes/..%2f.env',
  ])('never serves %s', (path) => site.get(path).expect(404));

  it('serves .well-known', () => site.get('/.well-known/security.txt').expect(200));

  it("shows the site's 404 page with links that hold at any depth", async () => {
    const own = await client.publish({
      '404.md': '# Lost',
      '_layout.html': '<link href="{DOC_ROOT}/s.css">{CONTENT}',
      's.css': '',
    });
    for (const path of ['/x', '/x/', '/x/y/z/w']) {
      const url = `/sites/${own.name}${path}`;
      const { text } = await client.request('GET', url).expect(404);
      expect(text).toContain('Lost');
      expect(new URL(select(text, 'link')[0].href, `http://h${url}`).pathname).toBe(
        `/sites/${own.name}/s.css`,
      );
    }
    await own.get('/_layout.html').expect(404);
  });
});
