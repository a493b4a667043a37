import { describe, expect, it } from 'vitest';
import { readFolder, systemTar } from '../../support/archives.js';
import { hrefsOf, parseFeed, select, squeeze, textsOf, words } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();

const SITE = readFolder('tests/fixtures/kagami/site');
const EXPECTED = readFolder('tests/fixtures/kagami/expected');
const PAGES = Object.keys(EXPECTED).filter((name) => name.endsWith('.htm'));
const PATHS = PAGES.map((name) => `/${name}`);

const findSite = (macros, pages) =>
  client.publish({ '.kagami/macros': macros, '.kagami/head.htm': '', '.kagami/tail.htm': '', ...pages });
const render = async (text, macros = '') => (await findSite(macros, { '.src/a.md': text })).text('/a.htm');

describe("the site that kagami's own output is known for", () => {
  it('gives each page as kagami did', async () => {
    const site = await client.publish(systemTar('tests/fixtures/kagami/site'));
    expect(site.revision).toMatchObject({ dialect: 'kagami', diagnostics: [] });
    const outputs = await site.export();
    expect(Object.keys(outputs)).toEqual([...Object.keys(EXPECTED), 'css/site.css'].sort());
    for (const name of PAGES) expect(squeeze(outputs[name]), name).toBe(squeeze(String(EXPECTED[name])));
    expect(await site.text('/log/')).toBe(outputs['log/index.htm']);
    await site.get('/.kagami/macros').expect(404);
  });

  it('gives the same feed items, newest first and with local macros expanded', async () => {
    const ours = await parseFeed(await (await client.publish(SITE)).text('/rss.xml'));
    const theirs = await parseFeed(String(EXPECTED['rss.xml']));
    const gist = ({ title, link, guid, isoDate }) => ({ title, link, guid, isoDate });
    expect(ours.items.map(gist)).toEqual(
      theirs.items.map(gist).sort((a, b) => b.isoDate.localeCompare(a.isoDate)),
    );
    expect(ours).toMatchObject({ title: theirs.title, link: theirs.link, description: theirs.description });
    expect(new Date(ours.lastBuildDate)).toEqual(new Date(theirs.lastBuildDate));
    expect(ours.items[1].content).toMatch(
      /^Written Tuesday, 09 March 2021, revised Monday, 03 October 2022\. /,
    );
    expect(ours.items[2].content).toBe(`Written Tuesday, 20 August 2019. ${words(75, 'frond')}…`);
  });

  it('runs its macros once, and enters the shell only for pages that show a date', async () => {
    let site;
    const runs = await client.runsOf('kagami/macros', async () => {
      site = await client.publish(SITE);
      const undated = PATHS.filter((path) => !/kelp|anemones/.test(path));
      expect(await client.runsOf('kagami/date-function', () => site.misses(undated))).toBe(0);
      await Promise.all(PATHS.map((path) => site.get(path).expect(200)));
    });
    expect(runs).toBe(1);
  });

  it('keeps its pages when new macros give the same values, or change one that they do not use', async () => {
    const site = await client.publish(SITE);
    await site.misses([...PATHS, '/rss.xml']);
    await site.write(
      '.kagami/macros',
      `# Now with a comment\nUNUSED=$(date +%s%N)\n${SITE['.kagami/macros']}`,
    );
    expect(await site.misses([...PATHS, '/rss.xml'])).toEqual([]);
    await site.write('.kagami/keywords', 'other\n');
    expect(await site.misses([...PATHS, '/rss.xml'])).toEqual(PATHS);
  });

  it('prefers a fresh render to committed output', async () => {
    const site = await client.publish({
      ...SITE,
      'guide.htm': 'stale',
      'rss.xml': 'stale',
      'old.htm': 'kept',
    });
    expect([await site.text('/guide.htm'), await site.text('/rss.xml')]).not.toContain('stale');
    expect(await site.text('/old.htm')).toBe('kept');
  });
});

describe("kagami's faults are corrected:", () => {
  it('.md is rewritten in links within the site, and nowhere else', async () => {
    const links = ['b.md#x', 'https://me.example/b.md', 'https://other.example/b.md', 'b&period;md', 'b.mdx'];
    const html = await render(
      `a.md \`b.md\` ${links.map((link) => `[.](${link})`).join('')}`,
      'SITE_HOSTNAME=https://me.example',
    );
    expect(html).toContain('a.md <code>b.md</code>');
    expect(hrefsOf(html)).toEqual([
      'b.htm#x',
      'https://me.example/b.htm',
      'https://other.example/b.md',
      'b%2Emd',
      'b.mdx',
    ]);
  });

  it('a comment in a code block is no heading', async () => {
    const html = await render('```\n# comment\n```\n\n{TITLE}|\n\n{TOC}\n\n## Real');
    expect(html).toContain('<p>a|</p>');
    expect(textsOf(html, 'a', 'toc')).toEqual(['Real']);
  });

  it('an ampersand in a macro stays', async () => {
    expect(await render('x {A}', "A='&copy; $& \\1'")).toBe('<p>x &copy; $& \\1</p>\n');
  });

  it('repeated and non-Latin headings have ids of their own', async () => {
    const ids = select(await render('# A\n# A\n# かがみ\n# !'), 'span').map(({ id }) => id);
    expect(ids).toEqual(['A', 'A-1', 'かがみ', 'section']);
  });

  it('titles are text in the feed and the index', async () => {
    const title = 'a < b & {SECRET} $(x)';
    const site = await findSite('SECRET=no', {
      '.src/index.md': '',
      '.src/a.md': `<!-- on 2020-01-01 -->\n# ${title}`,
    });
    expect((await parseFeed(await site.text('/rss.xml'))).items[0].title).toBe(title);
    expect(textsOf(await site.text('/'), 'a')).toEqual([title]);
  });
});

describe('macros', () => {
  it('expand everywhere in one pass, and vanish if unset', async () => {
    expect(await render('`{A}` {NONE}.\n\n    {B}', "A='{B}'; B=b")).toBe(
      '<p><code>{B}</code> .</p>\n<pre><code>b\n</code></pre>\n',
    );
  });

  it('have a relative DOC_ROOT unless they set it', async () => {
    const site = await findSite('NAV="<a href=\'$DOC_ROOT/n.md\'></a>"', {
      '.src/x/y/a.md': '[.]({DOC_ROOT}/b.md) {NAV}',
    });
    expect(hrefsOf(await site.text('/x/y/a.htm'))).toEqual(['../../b.htm', '../../n.htm']);
    expect(hrefsOf(await render('[.]({DOC_ROOT}/b.md)', 'DOC_ROOT=/blog'))).toEqual(['/blog/b.htm']);
  });

  it('may do all that real ones do', async () => {
    const macros = `#!/usr/bin/env sh
for f in "$DOC_ROOT/.scripts/"*; do echo "running $f"; $f; done
[ -f "$DOC_ROOT/.kagami/local" ] && . "$DOC_ROOT/.kagami/local"
IFS='
'
for line in $(find "$DOC_ROOT/.src" -name '*.md' -exec stat --format '%s %n' {} + | sort -nr | head -n 2); do
  path=$(realpath --relative-to "$DOC_ROOT/.src" "$(cut -d ' ' -f 2- <<< "$line")")
  LIST="$LIST<li><a href='/$path'>$(sed 's/\\.md$//' <<< "$path")</a></li>"
done
MADE=$(cat "$DOC_ROOT/made.txt")
unset DOC_ROOT
export TZ=America/Los_Angeles
DATE_FUNCTION='moonphase-date -iy'
`;
    const site = await findSite(macros, {
      '.kagami/local': 'LOCAL=sourced\nnot-installed',
      '.scripts/fetch': '#!/bin/sh\ncurl -s https://example.org > feed.json',
      '.scripts/make': '#!/bin/bash\necho made > "$DOC_ROOT/made.txt"',
      '.src/a.md': `<!-- on 2020-01-01T03:00Z -->\n{LIST}\n\n{LOCAL} {MADE} {CREATED}`,
      '.src/n/b c.md': '12345',
      '.src/d.md': '',
    });
    expect(await site.text('/a.htm')).toContain(
      "<li><a href='/a.htm'>a</a></li><li><a href='/n/b c.htm'>n/b c</a></li>\n\n<p>sourced made 31 Dec 2019</p>",
    );
    await site.get('/made.txt').expect(404);
    expect(site.diagnostics.map(({ path, line, message }) => [path, line, message])).toEqual([
      ['.kagami/macros', 2, 'curl: command not found'],
      ['.kagami/local', 2, 'not-installed: command not found'],
      ['.kagami/macros', undefined, 'moonphase-date: command not found'],
      ['.kagami/macros', undefined, 'DATE_FUNCTION gave no date, so %d %b %Y is used'],
    ]);
  });

  it('may take their date function from another file, and from the branch that ran', async () => {
    const lib =
      '# day() is below\nif command -v gdate; then\n  day() { echo gnu; }\nelse\n  day() { echo "${DAYS[1]} $2 $1"; }\nfi';
    const site = await findSite('. ./.kagami/lib; DAYS=(a b)\nDATE_FUNCTION="day arg"', {
      '.kagami/lib': lib,
      '.src/a.md': '<!-- on @86400 -->\n{CREATED}.',
    });
    expect(await site.text('/a.htm')).toContain('b 86400 arg.');
  });

  it('run as far as a syntax error, which is a warning', async () => {
    const site = await findSite('A=1\n\nif true; then\nB=2\n', { '.src/a.md': '{A}{B}.' });
    expect(await site.text('/a.htm')).toBe('<p>1.</p>\n');
    expect(site.diagnostics).toMatchObject([{ severity: 'warning', path: '.kagami/macros', line: 3 }]);
  });
});

it('publishes empty folders, or a site with no head, with warnings', async () => {
  const empty = await client.publish({ '.kagami/': '', '.src/': '' });
  expect(empty.revision.dialect).toBe('kagami');
  expect(empty.diagnostics.map(({ severity }) => severity)).toEqual(Array(4).fill('warning'));
  const headless = await client.publish({ '.src/a.md': 'A' });
  expect(headless.diagnostics).toContainEqual({
    severity: 'warning',
    path: '.kagami/head.htm',
    message: 'the file is missing',
  });
  expect(await headless.text('/a.htm')).toBe('<p>A</p>\n');
});

it('shows its 404 page with links that hold at any depth', async () => {
  const site = await findSite('', { '.src/404.md': '[home]({DOC_ROOT}/index.md)' });
  expect(hrefsOf((await site.get('/x/y/z').expect(404)).text)).toEqual(['../../index.htm']);
});
