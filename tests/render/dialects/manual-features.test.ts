import { describe, expect, it } from 'vitest';
import { hrefsOf, select, textsOf } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();
const articleOf = (html) => /<article>\n(.*)<\/article>/s.exec(html)[1];
const faultsOf = async (site) => (await site.check()).map(({ message }) => message);

describe('mkdocs', () => {
  const publish = (settings, files) =>
    client.publish({ 'mkdocs.yml': `site_name: S\n${settings}`, ...files });

  it('takes attribute lists, and leaves other braces as text', async () => {
    const site = await publish('markdown_extensions: [attr_list]', {
      'docs/a.md': '[A](a.md){ .button }\n\nCall {name}\n\nB\n{: #b }',
    });
    const html = articleOf(await site.text('/a/'));
    expect([select(html, 'a')[0].class, textsOf(html, 'p'), select(html, 'p')[2].id]).toEqual([
      'button',
      ['A', 'Call {name}', 'B'],
      'b',
    ]);
  });

  it('shows the logo, the accent, the edit link, the description, and extra styles and scripts', async () => {
    const site = await publish(
      'site_description: About\nsite_url: https://s.example/\nrepo_url: https://github.com/o/r\nedit_uri: edit/main/docs\nextra_css: [x.css]\nextra_javascript: [{path: x.js}]',
      { 'lazypress.yaml': 'logo: l.svg\naccent: teal', 'docs/a b.md': '', 'docs/l.svg': '' },
    );
    const html = await site.text('/a%20b/');
    expect(hrefsOf(html, 'edit')).toEqual(['https://github.com/o/r/edit/main/docs/a%20b.md']);
    expect([select(html, 'html')[0].style, select(html, 'img', 'home')[0].src]).toEqual([
      '--accent: teal',
      '../l.svg',
    ]);
    expect(select(html, 'link').map(({ href }) => href)).toEqual(
      expect.arrayContaining(['../x.css', 'https://s.example/a%20b/']),
    );
    expect(select(html, 'script').map(({ src }) => src)).toContain('../x.js');
    expect(select(html, 'meta')).toContainEqual(expect.objectContaining({ content: 'About' }));
  });

  it.each([
    ['The HTML spec\n\n*[HTML]: Markup', '<abbr title="Markup">HTML</abbr>'],
    ['++ctrl+c++', '<kbd>Ctrl</kbd>+<kbd>C</kbd>'],
    ['$x^2$', '<msup>'],
    ['Term\n: Meaning', '<dd>Meaning</dd>'],
    ['[a](#b){ .button }', '<a href="#b" class="button">'],
    ['???+ tip "Fold"\n    Inside', '<details class="markdown-alert markdown-alert-tip" open>'],
    ['!!! note\n    ```py title="a.py"\n    x\n    ```', '<figcaption>a.py</figcaption>'],
    ['``` hl_lines="2" linenums="5"\na\nb\n```', '<span class="line marked" data-line="6">b'],
    ['=== "One"\n    A', '>One</label>'],
  ])('renders %j', async (text, html) => {
    const site = await publish(
      'markdown_extensions: [extra, admonition, pymdownx.arithmatex, pymdownx.details, pymdownx.keys, pymdownx.tabbed]',
      { 'docs/index.md': text },
    );
    expect(articleOf(await site.text('/'))).toContain(html);
  });

  it('names a plugin once, and does not report the anchors that it would have made', async () => {
    const site = await publish('plugins: [mkdocstrings]', {
      'docs/index.md': '[a](api.md#pkg.Thing) [b](#gone)',
      'docs/api.md': '::: pkg\n\n::: other',
    });
    expect(await faultsOf(site)).toEqual([
      'broken anchor: #gone',
      'mkdocstrings needs Python, and is not run',
    ]);
  });
});

describe('mdbook', () => {
  const publish = (text, summary = '- [A](a.md)') =>
    client.publish({
      'book.toml': '[output.html]\nedit-url-template = "https://f.example/{path}"',
      'src/SUMMARY.md': summary,
      'src/a.md': text,
      'src/m.rs': 'use x;\n// ANCHOR: part\nshown();\n// ANCHOR_END: part\n',
    });

  it.each([
    ['```rust\n{{#rustdoc_include m.rs:part}}\n```', 'shown();\n'],
    ['{{#playground m.rs}}', 'use x;\nshown();\n'],
    ['```rust\n# hidden();\n##[a]\n```', '#[a]\n'],
    ['<div>\nVersion {{ the-version }}\n</div>', '{{ the-version }}'],
  ])('shows %j as the code %j', async (text, code) => {
    expect(textsOf(await (await publish(text)).text('/a.html'), 'code')).toEqual([code]);
  });

  it('has parts, numbers, separators and drafts in its sidebar, and an edit link', async () => {
    const html = await (await publish('', '# Summary\n# Part\n- [A](a.md)\n  - [Soon]()\n---\n')).text(
      '/a.html',
    );
    expect([textsOf(html, 'span', 'sidebar'), textsOf(html, 'a', 'sidebar').at(-1)]).toEqual([
      ['Part', '1.1. Soon'],
      '1. A',
    ]);
    expect([html.includes('class="separator"'), hrefsOf(html, 'edit')]).toEqual([
      true,
      ['https://f.example/src/a.md'],
    ]);
  });
});

it('a vault has marks, tags, aliases, callouts that fold and embedded sections', async () => {
  const site = await client.publish({
    '.obsidian/app.json': '{}',
    'a.md': '==m== #tea [[Nick]]\n\n> [!custom]- Title\n> In\n\n![[b#Two]]\n\n```dataview\nLIST\n```',
    'b.md': '---\naliases: [Nick]\n---\n# One\nno\n# Two\nyes',
  });
  const html = articleOf(await site.text('/a/'));
  expect([
    textsOf(html, 'mark'),
    hrefsOf(html),
    textsOf(html, 'summary'),
    textsOf(html, 'p', 'embed'),
  ]).toEqual([['m'], ['../tags/tea/', '../b/'], ['Title'], ['yes']]);
  expect(await faultsOf(site)).toEqual([expect.stringContaining('dataview')]);
});

it('a link to a file keeps its fragment', async () => {
  const site = await client.publish({
    '.obsidian/app.json': '{}',
    'a.md': '[[d.pdf#page=3]]',
    'd.pdf': '%PDF',
  });
  expect(hrefsOf(articleOf(await site.text('/a/')))).toEqual(['../d.pdf#page=3']);
});

it('the links on both sides of an embed and of code lead to their pages', async () => {
  const site = await client.publish({
    '.obsidian/app.json': '{}',
    'a.md': '[[b]]\n\n![[b]]\n\n```js\nlet a = 1\n```\n\n[[c]]',
    'b.md': '```js\nlet b = 2\n```\n\n[[d]]',
    'c.md': '',
    'd.md': '',
  });
  expect(hrefsOf(articleOf(await site.text('/a/')))).toEqual(['../b/', '../d/', '../c/']);
});

it('a link to a base or a canvas is dead, and check says why', async () => {
  const site = await client.publish({
    '.obsidian/app.json': '{}',
    'a.md': '![[b.base#View]] [[c.canvas]] [[none#d.base]]',
    'b.base': '',
    'c.canvas': '{}',
  });
  expect((await faultsOf(site)).sort()).toEqual([
    'dead link: bases and canvases, such as "b.base#View", are not served',
    'dead link: bases and canvases, such as "c.canvas", are not served',
    'dead link: nothing is called "none#d.base"',
  ]);
});

it('a file that only unpublished notes mention is not served', async () => {
  const site = await client.publish({
    '.obsidian/app.json': '{}',
    'diary.md': '---\npublish: false\n---\n![[own.png]] ![[both.png]] ![](html.png)',
    'a.md': '![](both.png "Title") <img src="html.png">',
    ...Object.fromEntries(['own', 'both', 'html', 'unmentioned'].map((name) => [`${name}.png`, name])),
  });
  expect(Object.keys(await site.export()).filter((name) => /^\w+\.png$/.test(name))).toEqual([
    'both.png',
    'html.png',
    'unmentioned.png',
  ]);
  await site.get('/own.png').expect(404);
});

it('a Zola site has its own addresses, links, taxonomies and shortcodes', async () => {
  const site = await client.publish({
    'config.toml': 'base_url = "https://z.example"\ntitle = "Z"\ntaxonomies = [{ name = "tags" }]',
    'content/log/2021-03-04-first.md':
      '+++\ntitle = "First"\n[taxonomies]\ntags = ["tea"]\n+++\n[b](@/b.md) {{ youtube(id="x") }}',
    'content/b.md': '+++\npath = "elsewhere"\n+++',
    'static/s.txt': 'static',
  });
  expect(hrefsOf(articleOf(await site.text('/log/first/')))).toEqual([
    '../../elsewhere/',
    'https://www.youtube.com/watch?v=x',
  ]);
  expect([textsOf(await site.text('/tags/tea/'), 'a', 'listing'), await site.text('/s.txt')]).toEqual([
    ['First'],
    'static',
  ]);
});

it("Hugo's own shortcodes are a link, a figure and code", async () => {
  const site = await client.publish({
    'hugo.toml': '',
    'content/a.md':
      '[b]({{< relref "b.md" >}}) {{< figure src="/p.png" caption="C" >}}\n\n{{< highlight go >}}\nx := 1\n{{< /highlight >}}',
    'content/b.md': '',
  });
  const html = articleOf(await site.text('/a/'));
  expect([hrefsOf(html), textsOf(html, 'figcaption'), select(html, 'code')]).toMatchObject([
    ['../b/'],
    ['C'],
    [{ class: 'language-go' }],
  ]);
});
