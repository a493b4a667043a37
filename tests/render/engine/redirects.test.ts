import { beforeAll, expect, it } from 'vitest';
import { useService } from '../../support/service.js';

const client = useService();
let site;

beforeAll(async () => {
  const rules = `# A comment
    /old /new.txt # and another
    /temp/ https://elsewhere.example/é 302
    /blog/* /posts/:splat
    /bare/* /:splat 307
    /:year/:slug/x /p/:slug?y=:year 308
    /shadowed.txt /new.txt
    /forced.txt /new.txt 301!
    /app/* /new.txt 200
    /gone/* /new.txt 410
    /secret /.vienna.sh 200
    /proxy https://elsewhere.example 200
    /x /y 302 Country=nz
    nonsense`;
  site = await client.publish({
    _redirects: rules,
    '.vienna.sh': '',
    'new.txt': 'new',
    'shadowed.txt': 'own',
    'forced.txt': 'own',
  });
});

it.each([
  ['/old', 301, '/new.txt'],
  ['/old/?a=1', 301, '/new.txt?a=1'],
  ['/temp', 302, 'https://elsewhere.example/%C3%A9'],
  ['/blog/a%20b/c/', 301, '/posts/a%20b/c/'],
  ['/blog', 301, '/posts/'],
  ['/bare//evil.example', 307, '/evil.example'],
  ['/bare/%5Cevil.example%0D%0A', 307, '/%5Cevil.example%0D%0A'],
  ['/2020/hi/x', 308, '/p/hi?y=2020'],
  ['/shadowed.txt', 200, 'own'],
  ['/forced.txt', 301, '/new.txt'],
  ['/app/any/where', 200, 'new'],
  ['/gone/a', 410, 'new'],
])('%s is a %i: %s', async (path, status, result) => {
  const { headers, text } = await site.get(path).expect(status);
  expect(headers.location ?? text).toBe(result);
});

it.each(['/_redirects', '/secret', '/proxy', '/old/more'])('%s is a 404', (path) =>
  site.get(path).expect(404),
);

it('names the lines that it cannot use', () => {
  expect(site.diagnostics.map(({ line, message }) => `${line} ${message}`)).toEqual([
    expect.stringMatching(/^12 proxying/),
    expect.stringMatching(/^13 conditions/),
    expect.stringMatching(/^14 "nonsense" must begin/),
    '11 the target /.vienna.sh is not in the site',
  ]);
});

it('keeps the prefix of a site that is reached by its path, and is exported as pages', async () => {
  await client.request('GET', `/sites/${site.name}/old`).expect('Location', `/sites/${site.name}/new.txt`);
  expect((await site.export())['old/index.html']).toContain('url=../new.txt');
});
