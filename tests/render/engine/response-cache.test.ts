import { expect, it, vi } from 'vitest';
import { systemTar } from '../../support/archives.js';
import { eventually } from '../../support/process.js';
import { encodePath, useService } from '../../support/service.js';

const client = useService();

/** The paths for which a worker is asked while `action` runs. */
async function askedOfWorkers(action) {
  const spy = vi.spyOn(client.service.services.jobs, 'respond');
  await action();
  const paths = spy.mock.calls.map(([, path]) => path.decoded);
  spy.mockRestore();
  return paths;
}

/** Asks for made-up addresses until they no longer take a worker. */
const flood = (site, prefix = '/none') =>
  eventually(async () => {
    const random = () => site.get(`${prefix}${Math.random()}`);
    expect(await askedOfWorkers(async () => (await random()) && random())).toEqual([]);
  });

it('an edit sends only what it touched back to a worker, and nothing is stale', async () => {
  const site = await client.publish({
    'a.md': '# A',
    'b.md': '# B',
    'c.st': '$$(cat part.txt)',
    'part.txt': 'one',
    'other.txt': 'x',
  });
  const paths = ['/a/', '/b/', '/c/', '/part.txt', '/other.txt'];
  const readAll = async () => {
    const texts = [];
    for (const path of paths) texts.push(await site.text(path));
    return texts;
  };
  await readAll();
  await site.write('a.md', '# A\n\nMore');
  // A script may have read the clock, which each revision moves.
  expect((await askedOfWorkers(readAll)).filter((path) => path !== '/c/')).toEqual(['/a/']);
  await site.write('part.txt', 'two');
  expect((await readAll()).slice(2, 4)).toEqual([expect.stringContaining('two'), 'two']);
  await site.write('a.md', '# Renamed');
  expect((await readAll())[1]).toContain('Renamed');
});

it('an edit to a Jekyll post sends no other page back to a worker, though each shows the year', async () => {
  const page = (text) => `---\nlayout: default\n---\n${text}`;
  const site = await client.publish({
    '_layouts/default.html': '{{ content }} {{ site.time | date: "%Y" }}',
    '_posts/2020-01-01-a.md': page('A'),
    '_posts/2020-01-02-b.md': page('B'),
    'index.html': page('{% for post in site.posts %}{{ post.title }}{% endfor %}'),
  });
  const readAll = async () => {
    for (const path of ['/', '/2020/01/01/a.html', '/2020/01/02/b.html']) await site.text(path);
  };
  await readAll();
  await site.write('_posts/2020-01-01-a.md', page('Changed'));
  expect(await askedOfWorkers(readAll)).toEqual(['/2020/01/01/a.html']);
});

it('the readers of other pages who arrive together after an edit take no worker each', async () => {
  const site = await client.publish({ 'a.md': '# A', 'b.md': '# B', 'c.md': '# C\n\n[A link](a.md)' });
  const readAll = () => Promise.all(['/b/', '/c/'].map((path) => site.text(path)));
  await readAll();
  await site.write('a.md', '# A\n\nMore');
  expect(await askedOfWorkers(readAll)).toEqual([]);
  await site.write('a.md', '# Renamed');
  expect(await readAll()).toEqual([expect.stringContaining('Renamed'), expect.stringContaining('Renamed')]);
});

it('made-up addresses and catch-all rewrites stop taking a worker, and each still gets its own answer', async () => {
  const _redirects = '/app/* /app/index.html 200\n/moved/* /:splat 301\n/old /a/';
  const site = await client.publish({
    'a.md': 'A',
    'app/index.html': 'App',
    'app/own.txt': 'Own',
    _redirects,
    _headers: '/app/special\n  X-Special: 1',
  });
  const paths = [
    '/none',
    '/x/y/none',
    '/a',
    '/a/index',
    '/old',
    '/app',
    '/app/x',
    '/app/own.txt',
    '/app/special',
    '/moved/a',
    '/moved/b',
  ];
  const answer = (from) =>
    Promise.all(
      paths.map(async (path) => {
        const { status, text, headers } = await from(path);
        return [status, text, headers.location, headers['x-special']];
      }),
    );
  const expected = await answer((path) =>
    client.request('GET', path).set('Host', new URL(site.revision.previewUrl).host),
  );
  await site.write('touched.txt', '');
  await flood(site);
  await flood(site, '/app/');
  expect(await answer(site.get)).toEqual(expected);
  await site.write('none.md', 'Here now');
  await site.get('/none/').expect(200);
});

it.each(['kagami', 'vienna', 'unk', 'literate', 'hugo', 'jekyll'])(
  'after a flood, every output of the %s example still answers',
  async (dialect) => {
    const site = await client.publish(systemTar(`examples/${dialect}`));
    await flood(site);
    for (const name of Object.keys(await site.exportAll()))
      expect((await site.get(`/${encodePath(name)}`)).status, name).toBeLessThan(400);
  },
);
