import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { readFolder, tarOf } from '../support/archives.js';
import { post } from '../support/pages.js';
import { TOKEN, useService } from '../support/service.js';

const client = useService();
const at = (host, path = '/a.txt') => client.request('GET', path).set('Host', host);

describe('revisions', () => {
  it('are listed newest first, in pages', async () => {
    const site = await client.publish({ 'a.txt': '0' });
    const ids = [site.revision.id];
    for (const text of '12') ids.unshift((await site.write('a.txt', text)).body.id);
    const first = (await site.api('GET', '/revisions?limit=2')).body;
    const second = (await site.api('GET', `/revisions?limit=2&cursor=${first.next}`)).body;
    expect([...first.items, ...second.items].map(({ id, live }) => [id, live])).toEqual(
      ids.map((id, i) => [id, i === 0]),
    );
    expect(second.next).toBeNull();
    await site.api('GET', '/revisions?cursor=x').expect(400);
  });

  it('can be previewed, and then promoted', async () => {
    const site = await client.publish({ 'a.txt': 'old' });
    const { revision } = await client.publish(
      { 'a.txt': 'new' },
      { name: site.name, query: '?activate=false' },
    );
    await at(new URL(revision.previewUrl).host)
      .expect('X-Robots-Tag', 'noindex')
      .expect((r) => expect(r.text).toBe('new'));
    expect(await site.text('/a.txt')).toBe('old');
    await site.api('POST', `/revisions/${revision.id}/activate`).expect(200);
    expect(await site.text('/a.txt')).toBe('new');
  });

  it('roll back to all hits, even after a restart', async () => {
    const paths = ['/', '/a/', '/rss.xml'];
    const site = await client.publish({ 'a.md': post('Old', '2020-01-01') });
    await site.misses(paths);
    await site.write('a.md', post('New', '2021-01-01'));
    expect(await site.misses(paths)).toEqual(paths);
    await client.restart();
    await site.api('POST', `/revisions/${site.revision.id}/activate`).expect(200);
    expect(await site.misses(paths)).toEqual([]);
    expect(await site.text('/')).toContain('Old');
  });

  it('of another site cannot be activated or previewed', async () => {
    const [site, other] = [await client.publish({ a: '' }), await client.publish({ 'a.txt': '' })];
    await site.api('POST', `/revisions/${other.revision.id}/activate`).expect(404);
    await at(`${other.revision.id}--${site.name}.press.test`).expect(404);
  });

  it('let one of several racing writers win, with If-Match', async () => {
    const site = await client.publish({ 'a.txt': '' });
    const guard = { 'If-Match': `"${site.revision.id}"` };
    const archive = await tarOf({ 'a.txt': 'new' });
    const racers = [1, 2, 3].map(() => client.upload(`/sites/${site.name}/revisions`, archive).set(guard));
    expect((await Promise.all(racers)).map(({ status }) => status).sort()).toEqual([201, 412, 412]);
    await site.api('PUT', '/files/b').set(guard).send('x').expect(412);
    await site.api('DELETE', '/files/a.txt').set(guard).expect(412);
    await site.api('POST', `/revisions/${site.revision.id}/activate`).set(guard).expect(412);
    await site.api('PUT', '/files/b').set('If-Match', '*').send('x').expect(201);
    await client.upload('/sites/unborn/revisions', archive).set('If-Match', '*').expect(412);
  });
});

describe('a domain', () => {
  it('serves its site until it is taken away, and belongs to that site alone', async () => {
    const [site, other] = [
      await client.publish({ 'a.txt': 'mine' }),
      await client.publish({ 'a.txt': 'other' }),
    ];
    const saved = await site
      .api('PATCH')
      .send({ domains: ['WWW.Example.org.', 'bücher.example'] })
      .expect(200);
    expect(saved.body.domains).toEqual(['www.example.org', 'xn--bcher-kva.example']);
    expect((await at('www.example.org:443')).text).toBe('mine');
    await at('www.example.org', '/api/v1/sites').expect(404);
    await other
      .api('PATCH')
      .send({ domains: ['www.example.org'] })
      .expect(409);
    await site.api('PATCH').send({ domains: [] }).expect(200);
    await other
      .api('PATCH')
      .send({ domains: ['www.example.org'] })
      .expect(200);
    expect((await at('www.example.org')).text).toBe('other');
  });

  it.each([
    'press.test',
    'PRESS.test.',
    'other.press.test',
    'localhost',
    '127.0.0.1',
    'https://a.org',
    'a.org/b',
    '*.a.org',
    '',
  ])('cannot be "%s"', (domain) =>
    client
      .api('PUT', '/sites/refused')
      .send({ domains: [domain] })
      .expect(422),
  );
});

describe('git settings', () => {
  const put = (git) => client.api('PUT', '/sites/settings').send({ git, webhookSecret: 'hush' });

  it.each([
    'file:///srv/a',
    '/srv/a',
    'ext::sh',
    'git://a.test/b',
    '--upload-pack=x',
    'ssh://-oX/b',
    'https://u:hush@a.test/b',
    'https://hush@a.test/b',
  ])('refuse the address %s', async (url) =>
    expect((await put({ url }).expect(422)).text).not.toContain('hush'),
  );

  it.each([{ branch: '--force' }, { branch: 'a:b' }, { branch: '*' }, { directory: '../a' }])(
    'refuse %j',
    (git) => put({ url: 'https://a.test/b', ...git }).expect(422),
  );

  it('keep secrets write-only, and keep a token from another server', async () => {
    for (const url of ['git@a.test:b/c.git', 'ssh://git@a.test:2222/b', 'https://a.test/b']) {
      const { body, text } = await put({ url, token: 'hush' });
      expect(body).toMatchObject({ git: { url, hasToken: true }, hasWebhookSecret: true });
      expect(text).not.toContain('hush');
    }
    const moveTo = async (url) =>
      (await client.api('PATCH', '/sites/settings').send({ git: { url } })).body.git.hasToken;
    expect(await moveTo('https://a.test/c')).toBe(true);
    expect(await moveTo('https://b.test/c')).toBe(false);
  });
});

describe('tokens', () => {
  const routes = Object.entries(parse(readFileSync('openapi.yaml', 'utf8')).paths).flatMap(
    ([path, methods]) =>
      Object.entries(methods).map(([method, { operationId }]) => ({ method, path, operationId })),
  );
  async function walk(site, token) {
    const statuses = {};
    for (const { method, path, operationId } of routes) {
      const request = client.request(method, path.replace('{site}', site.name).replace(/\{\w+\}/g, 'x'));
      statuses[operationId] = (await (token ? request.auth(token, { type: 'bearer' }) : request)).status;
    }
    return statuses;
  }
  const tokenFor = async (site) => (await site.api('POST', '/tokens').send({ name: 'ci' }).expect(201)).body;

  it("no route opens without one, or with another site's", async () => {
    const [site, other] = [await client.publish({ a: '' }), await client.publish({ a: '' })];
    // Anyone may ask about a host, and this asks about none.
    const all = (status) => ({
      ...Object.fromEntries(routes.map(({ operationId }) => [operationId, status])),
      checkHost: 400,
    });
    expect(await walk(site)).toEqual(all(401));
    expect(await walk(site, (await tokenFor(other)).token)).toEqual({ ...all(403), webhook: 401 });
  });

  it("a site's own opens its content, and no settings", async () => {
    const site = await client.publish({ a: '' });
    const statuses = await walk(site, (await tokenFor(site)).token);
    expect(
      Object.keys(statuses)
        .filter((id) => statuses[id] === 403)
        .sort(),
    ).toEqual(
      'createToken deleteSite deleteToken listSites listTokens patchSite purgeRevision putSite render renderDocument'.split(
        ' ',
      ),
    );
    expect(statuses).toMatchObject({ putFile: 201, getArchive: 200, listRevisions: 200 });
  });

  it('are stored hashed, shown once, and end when revoked or with their site', async () => {
    const site = await client.publish({ a: '' });
    const [first, second] = [await tokenFor(site), await tokenFor(site)];
    expect(
      Object.values(readFolder(client.env.LAZYPRESS_DATA_DIR)).some((bytes) => bytes.includes(first.token)),
    ).toBe(false);
    expect((await site.api('GET', '/tokens')).body.items).toEqual(
      [second, first].map(({ token, ...rest }) => rest),
    );
    await site.api('DELETE', `/tokens/${first.id}`).expect(204);
    await site.api('GET', '', first.token).expect(401);
    await site.api('GET', '', second.token).expect(200);
    await site.api('DELETE').expect(204);
    await client.publish({ a: '' }, { name: site.name });
    await site.api('GET', '', second.token).expect(401);
  });
});

it.each([
  [0, 'with its length'],
  [128 * 1024, 'with its length'],
  [128 * 1024 + 1, 'with its length'],
  [10, 'in chunks'],
])('a file of %d bytes that is written %s is stored whole', async (size, how) => {
  const [site, bytes] = [await client.publish({ 'a.bin': 'old' }), randomBytes(size)];
  const response = await fetch(`${client.origin}/api/v1/sites/${site.name}/files/a.bin`, {
    method: 'PUT',
    headers: { Authorization: `Bearer ${TOKEN}` },
    body: how === 'in chunks' ? ReadableStream.from([bytes]) : bytes,
    duplex: 'half',
  });
  expect([response.status, (await site.get('/a.bin').expect(200)).body]).toEqual([201, bytes]);
});
