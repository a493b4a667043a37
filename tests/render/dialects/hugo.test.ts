import { expect, it } from 'vitest';
import { hrefsOf, select, textsOf } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();
const publish = (config, files) => client.publish({ 'hugo.toml': config, ...files });
const articleOf = (html) => /<article>(.*)<\/article>/s.exec(html)[1];
const pagesOf = async (site) => Object.keys(await site.export()).filter((name) => name.endsWith('.html'));

it('a ref keeps its fragment as typed, and the built-in shortcodes keep their arguments', async () => {
  const site = await publish('', {
    'content/a.md': `[r]({{< ref "b.md#Sec.2" >}}) {{< relref "b" >}} {{< youtube id="x" start=5 >}}

{{< figure src="p.png" width="30" class="wide" caption="a *b*" >}}

{{< highlight go "linenos=table,hl_lines=2,linenostart=7" >}}
a
b
{{< /highlight >}}`,
    'content/b.md': '',
  });
  const html = articleOf(await site.text('/a/'));
  expect(hrefsOf(html)).toEqual(['../b/#Sec.2', 'https://www.youtube.com/watch?v=x&t=5']);
  expect(textsOf(html, 'p')[0]).toContain(' ../b/ ');
  expect([select(html, 'img', 'wide')[0].width, textsOf(html, 'em')]).toEqual(['30', ['b']]);
  expect(html).toContain('<span class="line marked" data-line="8">');
});

it('raw HTML is left out with one warning for the whole site', async () => {
  const site = await publish('', { 'content/a.md': '<div>One</div>', 'content/b.md': '<div>Two</div>' });
  expect(await site.text('/a/')).not.toContain('One');
  expect((await site.check()).filter(({ message }) => message.includes('unsafe'))).toMatchObject([
    { path: 'hugo.toml' },
  ]);
});

it('a page that is in no list is served, and nothing names it', async () => {
  const site = await publish('', {
    'content/a.md': '---\ntitle: Quokka\ndate: 2020-01-01\ntags: [x]\nbuild: {list: never}\n---\n',
    'content/b.md': '',
  });
  const outputs = Object.entries(await site.exportAll());
  expect(outputs.filter(([, text]) => /quokka|test\/a\//i.test(text)).map(([name]) => name)).toEqual([
    'a/index.html',
  ]);
});

it('a site that builds drafts, future and expired pages has them', async () => {
  const site = await publish('buildDrafts = true\nbuildFuture = true\nbuildExpired = true', {
    'content/a.md': '---\ndraft: true\ndate: 2999-01-01\nexpiryDate: 2000-01-01\n---\n',
  });
  await site.get('/a/').expect(200);
});

it('sections at a.html have later parts of their own, and a summary is shown without its Markdown', async () => {
  const files = {};
  for (const section of ['p', 'q']) {
    files[`content/${section}/_index.md`] = `---\nurl: /${section}.html\n---\n`;
    for (let at = 0; at < 51; at++)
      files[`content/${section}/${at}.md`] = `---\nweight: ${at + 1}\nsummary: "**${section}** text"\n---\n`;
  }
  const html = await (await publish('', files)).text('/q/page/2/');
  expect([hrefsOf(html, 'listing'), textsOf(html, 'p', 'listing'), textsOf(html, 'h1')]).toEqual([
    ['../../50/'],
    ['q text'],
    ['Q (2)'],
  ]);
});

it("a Zola site has Zola's slugs and ids", async () => {
  const site = await client.publish({
    'config.toml': 'base_url = "https://z.example"\ntaxonomies = [{ name = "tags" }]\n[languages.de]',
    'content/My Log/_index.md': '+++\n+++',
    'content/My Log/2021-03-04_Crème & Tea_Time.md':
      '+++\ntitle = "T"\n[taxonomies]\ntags = ["C# 1.2"]\n+++\n## Größe 1.2',
    'content/a.de.md': '+++\nslug = "Über Uns"\n+++',
  });
  expect(await pagesOf(site)).toEqual([
    'My Log/creme-tea-time/index.html',
    'My Log/index.html',
    'de/index.html',
    'de/uber-uns/index.html',
    'index.html',
    'tags/c-1-2/index.html',
    'tags/index.html',
  ]);
  expect(select(await site.text('/My%20Log/creme-tea-time/'), 'h2')[0].id).toBe('grosse-1-2');
});

it.each(['ignoreFiles = ["cafe\u0301"]', '[[cascade]]\ndraft = true\ntarget.path = "/cafe\u0301"'])(
  '%j keeps a page back, though its accent is a character of its own',
  async (config) => {
    expect(await pagesOf(await publish(config, { 'content/café.md': '' }))).toEqual(['index.html']);
  },
);

it("ignoreFiles leaves static/ alone, and Go's zero time is no expiry", async () => {
  const site = await publish(`ignoreFiles = ['[[:digit:]]+\\.pdf$']`, {
    'static/1.pdf': '',
    'content/2.pdf': '',
    'content/a.md': '---\nexpiryDate: 0001-01-01T00:00:00Z\n---\n',
  });
  const statusOf = async (path) => (await site.get(path)).status;
  expect(await Promise.all(['/1.pdf', '/2.pdf', '/a/'].map(statusOf))).toEqual([200, 404, 200]);
});

it("the contents have the heading that opens a page, unless it is the page's title", async () => {
  const site = await publish('', { 'content/a.md': '---\ntitle: A\n---\n## One\n\n## Two' });
  expect(textsOf(await site.text('/a/'), 'a', 'contents')).toEqual(['One', 'Two']);
});
