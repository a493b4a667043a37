import { describe, expect, it } from 'vitest';
import { follower, remoteOf } from '../../support/git.js';
import { hrefsOf, parseFeed, select } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';
import { useService } from '../../support/service.js';

const client = useRenderer();
const page = (body, head = '') => `---\n${head}\n---\n${body}`;
const publishTo =
  (client) =>
  (files, config = '') =>
    client.publish({ '_config.yml': config, '_layouts/bare.html': '{{ content }}', ...files });
const publish = publishTo(client);
const check = (site) => site.check();

it.each([
  ['jekyll', { '_config.yml': '' }],
  ['jekyll', { '_layouts/a.html': '' }],
  ['jekyll', { '_posts/2020-01-02-a.md': '' }],
  ['plain', { '_posts/a.md': '' }],
  ['plain', { '_config.yml': '', '.nojekyll': '' }],
  ['plain', { '_config.yml': '', 'lazypress.yaml': '' }],
])('a site is %s with %j', async (dialect, files) => {
  expect((await client.publish(files)).revision.dialect).toBe(dialect);
});

it.each([
  ['commas', 'name,town\nAnn,"Leeds; UK, north"\n'],
  ['semicolons', '"name";"town"\r\nAnn;"Leeds; UK, north"\r\n'],
  ['tabs', 'name\ttown\nAnn\tLeeds; UK, north\n'],
  ['a line that names the delimiter', 'sep=|\r\nname|town\r\nAnn|Leeds; UK, north\r\n'],
])('reads data that a spreadsheet saved with %s', async (_, csv) => {
  const site = await publish({
    '_data/people.csv': csv,
    'a.txt': page('{% for row in site.data.people %}{{ row.name }} of {{ row.town }}{% endfor %}'),
  });
  expect(await site.text('/a.txt')).toBe('Ann of Leeds; UK, north');
});

it("a link's text and its id may have a space between them, as in kramdown", async () => {
  const site = await publish({
    'a.md': page('[Use `f()`] [1], `[a] [1]`, [b] [2]\n\n[1]: https://e.example/', 'layout: bare'),
  });
  expect((await site.text('/a.html')).replace(/ class="[^"]*"/g, '').trim()).toBe(
    '<p><a href="https://e.example/">Use <code>f()</code></a>, <code>[a] [1]</code>, [b] [2]</p>',
  );
});

it('links work on any host, and the baseUrl setting overrides url and baseurl', async () => {
  const links = [
    '{{ "/b/" | relative_url }}',
    '{{ "/b/#x" | absolute_url }}',
    '/b/',
    'https://a.example/other/',
    '{{ site.baseurl }}/',
  ];
  const site = await publish(
    {
      'd/a.html': page(
        `<link rel="canonical" href="{{ page.url | absolute_url }}">${links.map((href) => `<a href='${href}'></a>`).join('')}`,
      ),
      'b/index.html': page('B'),
      '404.html': page('<a href="/b/"></a>'),
      'd/s.css': page('a { background: url({{ "/p.png" | relative_url }}) }'),
    },
    'url: https://a.example\nbaseurl: /blog',
  );
  expect(hrefsOf(await site.text('/d/a.html'))).toEqual([
    '../b/',
    '../b/#x',
    '../b/',
    'https://a.example/other/',
    '../',
  ]);
  expect(await site.text('/d/s.css')).toContain('url(../p.png)');
  expect(hrefsOf((await site.get('/x/y/z').expect(404)).text)).toEqual(['../../b/']);
  await site.get('/blog/b/').expect(302).expect('Location', '/b/');
  await site.configure({ baseUrl: 'https://b.example/new' });
  expect(select(await site.text('/d/a.html'), 'link')[0].href).toBe('https://b.example/new/d/a.html');
});

it("does what GitHub Pages' plugins do", async () => {
  const site = await publish(
    {
      '_posts/2020-01-02-a.md': page(
        '[b](/b) :tada: `:tada:` {% gist me/1 a.rb %} {% avatar me size=24 %}',
        'title: A & B\nredirect_from: [/old/]',
      ),
      'b.html': page('{% seo %}{% feed_meta %}', 'title: B\ndescription: <i>"x"</i>'),
      'gone.html': page('', 'redirect_to: https://example.org/'),
      'quiet.html': page('', 'sitemap: false'),
    },
    'title: S\nurl: https://a.example\nplugins: [jekyll-feed, jekyll-sitemap, jekyll-redirect-from, jemoji]',
  );
  for (const path of ['/feed.xml', '/rss.xml'])
    expect((await parseFeed(await site.text(path))).items).toMatchObject([
      { title: 'A & B', link: 'https://a.example/2020/01/02/a.html' },
    ]);
  expect(await site.text('/2020/01/02/a')).toMatch(
    /🎉.*>:tada:<.*gist.github.com\/me\/1.js\?file=a.rb.*githubusercontent.com\/me\?v=3&amp;s=24/s,
  );
  const html = await site.text('/b');
  expect(select(html, 'title')[0].text).toBe('B | S');
  expect(select(html, 'meta')).toContainEqual({ name: 'description', content: '“x”', text: '' });
  expect(select(await site.text('/sitemap.xml'), 'loc').map(({ text }) => text)).toEqual([
    'https://a.example/2020/01/02/a.html',
    'https://a.example/b.html',
  ]);
  await site.get('/old/').expect(301).expect('Location', '/2020/01/02/a.html');
  await site.get('/gone.html').expect(301).expect('Location', 'https://example.org/');
});

it('names the plugins, tags and filters that it does not have, with their lines', async () => {
  const site = await publish(
    { '_plugins/a.rb': 'exit', 'a.html': page('\n{% shout %}x{% endshout %}\n{{ "y" | loud }}') },
    'plugins:\n  - jekyll-archives',
  );
  expect(await site.text('/a.html')).toBe('x\ny');
  expect(await check(site)).toMatchObject([
    { path: '_config.yml', line: 2, message: 'the plugin jekyll-archives is not run' },
    { path: '_plugins/a.rb' },
    { path: 'a.html', line: 5, message: expect.stringContaining('shout') },
    { path: 'a.html', line: 6, message: expect.stringContaining('loud') },
  ]);
});

it('site.github comes from the git settings', async () => {
  const site = await publish({
    'a.txt': page(
      '{{ site.github.repository_url }} {{ site.github.owner_name }} {{ site.github.source.branch }}',
    ),
  });
  await site.configure({ git: { url: 'git@forge.test:team/notes.git', branch: 'pages' } });
  expect(await site.text('/a.txt')).toBe('https://forge.test/team/notes team pages');
});

describe('an untrusted template', () => {
  const publish = publishTo(useService({ LAZYPRESS_MAX_RENDER_MS: '3000' }));

  it('reaches no host object or prototype', async () => {
    const reads = [
      'page.constructor',
      'site.__proto__',
      'site.view',
      'page.id.length',
      'site["toString"]',
      'process',
      'constructor',
      'site.pages.map',
      'site.time.view',
    ];
    const site = await publish({ 'a.txt': page(`[${reads.map((read) => `{{ ${read} }}`).join('')}]`) });
    expect(await site.text('/a.txt')).toBe('[]');
  });

  it.each([
    ['a.html', '{% include ../../../../etc/passwd %}', /not in the site/],
    ['a.html', '{% include_relative /etc/passwd %}', /not in the site/],
    ['a.scss', '@import "file:///etc/passwd";', /not in the site/],
    ['a.scss', '@use "/etc/passwd";', /not in the site/],
    ['a.html', '{% include_relative a.html %}', /MAX_INCLUDE_DEPTH/],
    [
      'a.html',
      '{% assign a = "x" %}{% for i in (1..60) %}{% capture a %}{{ a }}{{ a }}{% endcapture %}{% endfor %}',
      /MAX_OUTPUT_BYTES/,
    ],
    ['a.html', '{% for i in (1..99999) %}{% for j in (1..99999) %}{% endfor %}{% endfor %}', /MAX_RENDER_MS/],
  ])('costs one page: %s with %s', async (name, text, detail) => {
    const site = await publish({ [name]: page(text), 'b.html': page('B') });
    expect((await site.get(`/${name.replace('scss', 'css')}`).expect(500)).body.detail).toMatch(detail);
    expect(await site.text('/b.html')).toBe('B');
  });

  it('cannot wait for its own text', async () => {
    const all = '{% for post in site.posts %}{{ post.excerpt | size }}{{ post.content | size }}{% endfor %}';
    const site = await publish({
      '_includes/all.html': all,
      '_posts/2020-01-01-a.md': all,
      '_posts/2020-01-02-b.md': '{% include_cached all.html %}',
    });
    expect(await site.text('/2020/01/02/b.html')).toMatch(/^<p>\d+<\/p>/);
    await site.write('_posts/2020-01-01-a.md', page(all, 'date: 2020-02-01'));
    expect(await site.text('/2020/01/02/b.html')).toMatch(/^<p>\d+<\/p>/);
  });
});

it("an edit to a post's last paragraph renders only what shows it, and a list parses no body", async () => {
  const posts = Array.from({ length: 30 }, (_, i) => [
    `_posts/2020-01-${i + 1}-p${i}.md`,
    page(`First ${i}.\n\nLast.`),
  ]);
  const site = await publish({
    ...Object.fromEntries(posts),
    '_layouts/post.html': '{{ content }}{{ page.next.title }}{{ site.time | date: "%Y" }}',
    'titles.html': page('{% for post in site.posts %}{{ post.title }}{% endfor %}'),
    'excerpts.html': page('{% for post in site.posts %}{{ post.excerpt }}{% endfor %}'),
    'texts.html': page('{% for post in site.posts %}{{ post.content }}{% endfor %}'),
  });
  expect(await client.runsOf('jekyll/content', () => site.text('/titles.html'))).toBe(1);
  const paths = [
    '/titles.html',
    '/excerpts.html',
    '/texts.html',
    '/2020/01/01/p0.html',
    '/2020/01/02/p1.html',
  ];
  await site.misses(paths);
  await site.write(posts[1][0], page('First 1.\n\nAnother end.'));
  expect(await site.misses(paths)).toEqual(['/texts.html', '/2020/01/02/p1.html']);
});

describe('a theme', () => {
  const SITE = {
    'index.md': page('Hello', 'layout: home'),
    '_posts/2020-01-02-a.md': 'A',
    '_includes/foot.html': 'own foot',
  };
  const THEME = {
    '_layouts/home.html': 'themed {{ site.data.motto }}{{ site.demo }} {% include foot.html %}',
    '_includes/foot.html': 'theme foot',
    '_data/motto.yml': 'one',
    '_config.yml': 'demo: not taken',
    '_sass/theme.scss': 'a { b: c }',
    'assets/main.scss': page('@import "theme";'),
    'index.md': page('not taken'),
  };
  const themed = useService();

  it('that is not here gives the built-in one, and one diagnostic', async () => {
    const site = await client.publish({ ...SITE, '_config.yml': 'theme: minima' });
    expect(site.diagnostics).toMatchObject([
      { path: '_config.yml', line: 1, message: expect.stringContaining('LAZYPRESS_THEME_SOURCE') },
    ]);
    expect(hrefsOf(await site.text('/'), 'listing')).toEqual(['2020/01/02/a.html']);
  });

  it('is fetched on publishing, lies beneath the site, and stays with its revision', async () => {
    const [remote, asked] = [await remoteOf(THEME), []];
    remote.intercept = async (request) => {
      asked.push(request.url);
      request.url = request.url.replace('/team/look', '/site.git');
    };
    themed.env.LAZYPRESS_THEME_SOURCE = new URL(remote.url).origin;
    await themed.restart();
    const files = { ...SITE, '_config.yml': 'remote_theme: team/look@main' };
    const site = await themed.publish(files, { name: 'themed' });
    expect([site.diagnostics, await site.text('/')]).toEqual([[], 'themed one own foot']);
    expect(await site.text('/assets/main.css')).toContain('b: c');
    expect(await site.sources()).toEqual(files);

    remote.push({ '_data/motto.yml': 'two' });
    asked.length = 0;
    await site.write('b.md', 'B');
    expect([asked, await site.text('/')]).toEqual([[], 'themed one own foot']);
    await themed.publish(files, { name: 'themed' });
    expect(await site.text('/')).toBe('themed two own foot');

    const pushed = await follower(themed, { url: (await remoteOf(files)).url });
    expect((await pushed.sync()).revision).toBe((await pushed.sync()).revision);

    remote.intercept = async (_request, response) =>
      response.writeHead(302, { Location: `${themed.origin}/elsewhere` }).end();
    const again = await themed.publish(files, { name: 'themed' });
    expect(again.diagnostics).toMatchObject([
      { message: expect.stringMatching(/the last copy is used.*302/) },
    ]);
    await site.api('POST', `/revisions/${site.revision.id}/activate`).expect(200);
    expect(await site.text('/')).toBe('themed one own foot');
  });
});
