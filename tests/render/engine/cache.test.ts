import { describe, expect, it } from 'vitest';
import { post } from '../../support/pages.js';
import { useService } from '../../support/service.js';
import { query } from '../../support/stores.js';

const client = useService({ LAZYPRESS_WORKERS: '2' });

const BLOG = {
  'about.md': '# About\n\nSee [the first](posts/a.md).',
  'posts/a.md': post('First', '2024-01-01'),
  'posts/b.md': post('Second', '2024-02-01'),
};
const PATHS = ['/', '/about/', '/posts/', '/posts/a/', '/posts/b/', '/rss.xml'];

async function warmBlog() {
  const site = await client.publish(BLOG);
  await site.misses(PATHS);
  return site;
}

describe('the cache', () => {
  it('renders nothing on publishing, and each output on its first request alone', async () => {
    const site = await client.publish(BLOG);
    expect(await site.misses(PATHS)).toEqual(PATHS);
    expect(await site.misses(PATHS)).toEqual([]);
  });

  it('does not render the pages that an index or a feed lists', async () => {
    const site = await client.publish(BLOG);
    await site.misses(['/posts/', '/rss.xml']);
    expect(await site.misses(['/posts/a/'])).toEqual(['/posts/a/']);
  });

  it('hits after a restart', async () => {
    const site = await warmBlog();
    await client.restart();
    expect(await site.misses(PATHS)).toEqual([]);
  });

  it('keeps its results when its file is migrated', async () => {
    const site = await warmBlog();
    await client.service.close();
    const inCache = (sql) => query(client.env.LAZYPRESS_DATA_DIR, sql, 'cache.db');
    for (const sql of ['DROP INDEX result_summaries', 'PRAGMA user_version = 1']) inCache(sql);
    await client.start();
    expect([await site.misses(PATHS), inCache('PRAGMA user_version')]).toEqual([[], 2]);
  });

  it.each([
    ['', ['/posts/a/', '/rss.xml']],
    ['feed: summary', ['/posts/a/']],
  ])('after an edit to a last paragraph, with %j, renders %j', async (settings, rendered) => {
    const site = await client.publish({ ...BLOG, 'lazypress.yaml': settings });
    await site.misses(PATHS);
    await site.write('posts/a.md', post('First', '2024-01-01', 'Another end.'));
    expect(await site.misses(PATHS)).toEqual(rendered);
    expect(await site.text('/posts/a/')).toContain('Another end.');
  });

  it('also renders its index and the feed after an edit to its title', async () => {
    const site = await warmBlog();
    await site.write('posts/a.md', post('Renamed', '2024-01-01'));
    expect(await site.misses(PATHS)).toEqual(['/posts/', '/posts/a/', '/rss.xml']);
  });

  it('renders a page whose link target has moved', async () => {
    const site = await warmBlog();
    await site.write('posts/a.md', '---\npath: elsewhere\n---\n');
    expect(await site.text('/about/')).toContain('href="../elsewhere/"');
  });

  it('renders every page when a layout appears, and none when it goes again', async () => {
    const site = await warmBlog();
    await site.write('_layout.html', '<main>{CONTENT}</main>');
    expect(await site.misses(PATHS)).toEqual(PATHS.filter((path) => path !== '/rss.xml'));
    await site.remove('_layout.html');
    expect(await site.misses(PATHS)).toEqual([]);
  });

  it('renders the feed anew when the base URL changes', async () => {
    const site = await warmBlog();
    await site.api('PATCH').send({ baseUrl: 'https://new.example/blog' }).expect(200);
    expect(await site.text('/rss.xml')).toContain('https://new.example/blog/posts/a/');
  });

  it('shares one render among concurrent misses', async () => {
    const site = await client.publish(BLOG);
    const paths = Array.from({ length: 20 }, (_, i) => (i % 2 ? '/posts/a/' : '/posts/a/index.html'));
    const responses = await Promise.all(paths.map((path) => site.get(path).expect(200)));
    expect(responses.filter(({ headers }) => headers['cache-status'].includes('miss'))).toHaveLength(1);
  });

  it('shares nothing between two sites with the same sources', async () => {
    await warmBlog();
    expect(await (await client.publish(BLOG)).misses(['/about/'])).toEqual(['/about/']);
  });

  it('serves what an export rendered', async () => {
    const site = await client.publish(BLOG);
    await site.export();
    expect(await site.misses(PATHS)).toEqual([]);
  });

  it('keeps the Host header out of what it holds', async () => {
    const site = await client.publish(BLOG);
    const feed = await client
      .request('GET', `/sites/${site.name}/rss.xml`)
      .set('Host', 'intruder.example')
      .expect(200);
    expect(feed.text).not.toContain('intruder');
    expect(feed.text).toContain(`http://${site.name}.press.test/posts/a/`);
  });
});
