import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { tarOf } from '../support/archives.js';
import { useService } from '../support/service.js';

const client = useService();

describe('the service', () => {
  it('serves the openapi.yaml that is committed (run `npm run openapi` to update it)', async () => {
    expect((await client.request('GET', '/openapi.yaml')).text).toBe(readFileSync('openapi.yaml', 'utf8'));
  });

  it.each(['/healthz', '/readyz'])('answers %s without a token', (path) =>
    client.request('GET', path).expect(200),
  );

  it('refuses a missing or wrong token', async () => {
    await client.request('GET', '/api/v1/sites').expect(401).expect('WWW-Authenticate', 'Bearer');
    await client.api('GET', '/sites', 'wrong').expect(401);
  });

  it('answers an unknown route or method with a problem', async () => {
    const { body, type } = await client.api('GET', '/nothing').expect(404);
    expect([type, body]).toMatchObject(['application/problem+json', { status: 404, title: 'Not Found' }]);
    await client.api('GET', '/render').expect(405).expect('Allow', 'POST');
  });

  it('names a query parameter that is wrong or unknown', async () => {
    expect((await client.api('POST', '/render?format=rar').expect(400)).body.detail).toMatch(/^format: /);
    expect((await client.api('POST', '/render?baseurl=x').expect(400)).body.detail).toContain('baseurl');
  });
});

describe('site settings', () => {
  it('are made by PUT, changed by PATCH and replaced by PUT, without a Content-Type', async () => {
    const site = client.site('settings');
    await site.api('PATCH').send({}).expect(404);
    const made = await site.api('PUT').send('{"baseUrl": "https://a.example"}').expect(201);
    expect(made.body).toMatchObject({ name: 'settings', baseUrl: 'https://a.example', live: null });
    const patched = await site.api('PATCH').send({ dialect: 'plain' }).expect(200);
    expect(patched.body).toMatchObject({ baseUrl: 'https://a.example', dialect: 'plain' });
    expect((await site.api('PUT').expect(200)).body).toMatchObject({ baseUrl: null, dialect: null });
    await site.get('/').expect(404);
  });

  it.each([
    [{ baseUrl: 'ftp://x' }, 422, /^baseUrl: /],
    [{ dialect: 'pelican' }, 422, /^dialect: /],
    [{ colour: 'red' }, 422, /colour/],
    ['{nope', 400, /not valid JSON/],
  ])('refuse %j', async (body, status, cause) => {
    expect((await client.api('PUT', '/sites/refused').send(body).expect(status)).body.detail).toMatch(cause);
  });

  it.each(['Upper', 'a--b', '-a', 'a_b', 'a.b', 'x'.repeat(64)])('refuse the name %s', async (name) => {
    const response = await client.upload(`/sites/${name}/revisions`, await tarOf({ a: '' })).expect(400);
    expect(response.body.detail).toContain('DNS label');
  });

  it('are listed in pages', async () => {
    for (const name of ['p1', 'p2', 'p3']) await client.api('PUT', `/sites/${name}`);
    const first = (await client.api('GET', '/sites?cursor=p&limit=2')).body;
    expect(first.items.map(({ name }) => name)).toEqual(['p1', 'p2']);
    expect((await client.api('GET', `/sites?cursor=${first.next}`)).body).toMatchObject({ next: null });
  });

  it('go with the site when it is deleted', async () => {
    const site = await client.publish({ 'a.txt': 'A' });
    await site.get('/a.txt').expect(200);
    await site.api('DELETE').expect(204);
    await site.get('/a.txt').expect(404);
    await site.api('GET').expect(404);
  });
});

describe('source files', () => {
  it('are read, written and deleted, under any name', async () => {
    const site = await client.publish({ 'a.md': 'A' });
    await site.write('d/100% é#?.md', 'text');
    const url = `/files/d/${encodeURIComponent('100% é#?.md')}`;
    expect((await site.api('GET', url).expect(200)).text).toBe('text');
    await site.api('GET', `${url}?revision=${site.revision.id}`).expect(404);
    await site.api('DELETE', url).expect(200);
    await site.api('DELETE', url).expect(404);
  });

  it('lose no write when many come at once', async () => {
    const site = await client.publish({ 'a.txt': '' });
    await Promise.all(Array.from({ length: 20 }, (_, i) => site.write(`${i}.txt`, '')));
    expect(Object.keys(await site.sources())).toHaveLength(21);
  });

  it.each([
    ['a.txt/b', 409],
    ['d', 409],
    ['d%2F..%2F..%2Fx', 422],
    ['.git/config', 422],
  ])('cannot be written at %s', async (path, status) => {
    const site = await client.publish({ 'a.txt': '', 'd/b.txt': '' });
    await site.api('PUT', `/files/${path}`).send('x').expect(status);
  });
});

describe('a document', () => {
  it('comes back as a page, or as a fragment', async () => {
    const page = await client
      .document('notes.md', '# Notes\n\n[b](b.md)', '')
      .expect('Content-Type', /text\/html/);
    expect(page.text).toMatch(/^<!DOCTYPE html>.*<title>Notes<\/title>/s);
    expect(await client.fragment('notes.md', '---\ntitle: T\n---\n[b](b.md)')).toBe(
      '<p><a href="b.md">b</a></p>\n',
    );
  });

  it('is refused if its markup is unknown or its front matter broken', async () => {
    await client.document('a.docx', 'x').expect(422);
    expect((await client.document('a.md', '+++\na = \n+++').expect(422)).body).toMatchObject({
      path: 'a.md',
      line: 2,
    });
  });
});
