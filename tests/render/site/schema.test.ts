/** Each key of a configuration is acted on, is harmless, or is reported with its line. */
import { expect, it } from 'vitest';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();

async function reportOf(files) {
  const { diagnostics } = await client.publish(files, { strip: 0 });
  return diagnostics
    .filter(({ message }) => !message.includes('templates are not run'))
    .map(({ path, line, message }) => `${path}:${line} ${message}`)
    .sort();
}

it("names MkDocs's unused keys, in whichever file has them", async () => {
  const config = `INHERIT: base.yml
site_name: [a]
dev_addr: localhost:1
theme:
  name: material
  palette:
    primary: teal
plugins:
  - search
  - macros
  - glightbox: { enabled: false }
markdown_extensions:
  - toc:
      permalink: true
      toc_depth: 2
  - pymdownx.progressbar
`;
  expect(await reportOf({ 'mkdocs.yml': config, 'base.yml': '\nsitename: S', 'docs/index.md': '' })).toEqual([
    'base.yml:2 sitename is not used',
    'mkdocs.yml:10 macros needs Python, and is not run',
    'mkdocs.yml:15 markdown_extensions.toc.toc_depth is not used',
    'mkdocs.yml:16 pymdownx.progressbar needs Python, and is not run',
    'mkdocs.yml:2 site_name must be text, and is not used',
    'mkdocs.yml:6 theme.palette is not used by the built-in theme',
  ]);
});

it("names Hugo's unused keys, in TOML and in the files of config/", async () => {
  const config = `title = "T"
uglyUrl = true
[permalinks]
posts = "/:nonsense/"
[[module.mounts]]
source = "content"
target = "content"
[[module.mounts]]
source = "gone"
target = "static"
[params]
anything = "goes"
`;
  const files = {
    'hugo.toml': config,
    'config/_default/markup.yaml': 'goldmark:\n  renderer:\n    unsafe: maybe',
    'content/a.adoc': '',
    'content/b.adoc': '',
  };
  expect(await reportOf(files)).toEqual([
    'config/_default/markup.yaml:3 markup.goldmark.renderer.unsafe must be true or false, and is not used',
    'content/a.adoc:undefined lazypress cannot make pages of .adoc files, so this file and 1 more are not published',
    'hugo.toml:2 uglyurl is not used',
    'hugo.toml:4 Hugo has no token :nonsense, so this permalink is not used',
    'hugo.toml:8 gone is mounted, but is not in the site',
  ]);
});

it('names the slips in lazypress.yaml', async () => {
  const settings = 'accent: #7a1f5c\nserach: false\nimages: maybe\nfeed: short';
  expect(await reportOf({ 'lazypress.yaml': settings, 'a.md': '' })).toEqual([
    'lazypress.yaml:1 accent is empty; a colour that begins with # needs quotation marks',
    'lazypress.yaml:2 serach is not a setting of lazypress, and is not used',
    'lazypress.yaml:3 images must be true or false, and is not used',
    'lazypress.yaml:4 feed must be full, summary or false, and is not used',
  ]);
});

it.each([
  [{ 'hugo.toml': '\nignoreFiles = ["("]', 'content/a.md': '' }],
  [{ 'mkdocs.yml': 'site_name: S\nplugins: [{exclude: {regex: ["("]}}]', 'docs/a.md': '' }],
])('a pattern that keeps files back, and cannot be read, refuses %j', async (files) => {
  await expect(client.publish(files)).rejects.toMatchObject({ location: { line: 2 } });
});

it('one cause in many pages is one warning', async () => {
  const pages = Array.from('abcdefg', (name) => [`content/${name}.md`, '\n{{< chart >}}']);
  const site = await client.publish({ 'hugo.toml': '', ...Object.fromEntries(pages) });
  expect((await site.check()).filter(({ message }) => message.includes('chart'))).toMatchObject([
    { path: 'content/a.md', line: 2, message: expect.stringContaining('and in 6 more places') },
  ]);
});
