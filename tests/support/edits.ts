/**
 * For the cache property test. Each kind of site has:
 * - `start`: its first files.
 * - `files`: the paths and contents that edits choose from.
 * - `used`: the names of files that others read, each with a second name. A move changes them in every path and text.
 * - `faults`: pages that fail, or that pass one of `LOW_LIMITS`.
 */
import fc from 'fast-check';
import { words } from './pages.js';
import { blank } from './pictures.js';

const { constantFrom: oneOf, tuple } = fc;
const lines = (...parts) => tuple(...parts).map((chosen) => chosen.join('\n'));

export const LOW_LIMITS = { LAZYPRESS_MAX_OUTPUT_BYTES: '128KiB', LAZYPRESS_MAX_INCLUDE_DEPTH: '4' };

/** Each `&` is five bytes of HTML, so this passes the limit on an output. */
const TOO_LONG = `Long.\n\n    ${'&'.repeat(30_000)}`;
const SNIPPETS = 'markdown_extensions: [pymdownx.snippets]';
const BROKEN_HEAD = '---\ntitle: [broken\n---';

const picture = oneOf(
  ...(await Promise.all([blank(20, 10), blank(10, 30)].map((each) => each.png().toBuffer()))),
  'damaged',
);
const title = oneOf('Alder', 'Birch & <Co>', 'Cedar');
const date = oneOf('2021-03-04', '2022-05-06 23:30', '2023-07-08');
const prose = oneOf('Short.', `${words(90)}\n\nOne end.`, `${words(90)}\n\nAnother end.`);

const frontMatter = lines(
  oneOf('', 'title: Stated'),
  fc.oneof(
    oneOf(''),
    date.map((day) => `date: ${day}`),
  ),
  oneOf(
    '',
    '',
    '',
    '',
    'draft: true',
    'path: moved',
    'slug: other',
    'aliases: [old]',
    'tags: [x, y]',
    'title: [broken',
  ),
).map((head) => `---\nkey: value\n${head}\n---`);

const markdownPage = lines(
  fc.oneof(oneOf(''), frontMatter),
  title.map((text) => `# ${text}\n`),
  oneOf('', '[a](a.md) [b](/notes/b.md#x) [r](notes/README.md) ![p](p.png)\n', '{TOC}\n\n## Part\n'),
  prose,
);

const kagamiPage = lines(
  fc.oneof(
    oneOf(''),
    date.map((day) => `<!-- created ${day} -->`),
  ),
  title.map((text) => `# ${text}\n`),
  oneOf('', '{CREATED} {LIST} [a]({DOC_ROOT}/a.md)\n', '{TOC}\n'),
  prose,
);

const kagamiMacros = lines(
  oneOf('', 'LIST=$(ls "$DOC_ROOT/.src")', 'LIST=$(cat .src/a.md | wc -c)', 'LIST=$(stat -c %s .src/a.md)'),
  oneOf('', 'unset DOC_ROOT', 'TZ=Asia/Tokyo', '[ -f .kagami/more ] && . .kagami/more'),
  oneOf('', 'day() { date -d "@$1" +%A; cat .kagami/more; }; DATE_FUNCTION=day'),
);

const viennaPage = lines(
  title.map((text) => `<!--\ntitle: ${text}`),
  fc.oneof(
    oneOf('-->\n'),
    date.map((day) => `date: ${day}\n-->\n`),
  ),
  oneOf('', '$$(title) $$WHO $$(ls)\n', '$$(meta date b.htm)\n'),
  prose,
);

const viennaScript = oneOf(
  'WHO=$(ls)',
  'PHTML_OPTIONS=entities',
  'sort_items() { sort -r; }',
  'index_item() { title; wc -c < "$1"; }',
  'filters() { expand | markdown; }',
);

const sourceFile = lines(
  oneOf(
    '// # Title',
    '// [b](/lib/b.js) ![p](/p.png)',
    '//~x.out~\n// ~part~',
    '//~part[b]~\n// Bee',
    '//~part[a]~\n// Ay',
  ),
  oneOf('one();', 'two();'),
);

export const DIALECT_EDITS = {
  literate: {
    used: { 't.mustache': 'u.mustache', 'b.js': 'bee.js', 'p.png': 'q.png' },
    faults: { 'fault.js': `// Long.\n${`${'&'.repeat(60)}\n`.repeat(500)}`, 'fault.md': TOO_LONG },
    start: { 'a.js': '// [b](lib/b.js)\na();', 'keep.c': '', 'lazypress.yaml': 'title: A' },
    files: [
      [['a.js', 'c.js', 'lib/b.js', 'lib/deep/d.js'], sourceFile],
      [['README.md', 'lib/README.md'], oneOf('# Read', '[a](/a.js) [lib](/lib) ![p](/p.png)')],
      [['p.png', 't.mustache'], oneOf('{{title}}', '{{#sources}}{{url}}{{/sources}}')],
      [
        ['lazypress.yaml'],
        oneOf('title: T', 'literate: {template: t.mustache}', 'literate: {layout: linear, exclude: lib}'),
      ],
    ],
  },
  vienna: {
    used: { 'b.htm': 'bee.htm', 'p.sh': 'q.sh' },
    faults: { 'fault.htm': '<!-- date: 2024-01-01 -->\n$$(expand fault.htm)' },
    start: {
      'a.htm': '<!-- date: 2020-01-01 -->\n$$(ls) $$(date +%Y)',
      'keep.txt': '',
      '.vienna.sh': '',
      '.plugins/p.sh': '',
    },
    files: [
      [['a.htm', 'b.htm', 'c.htm'], viennaPage],
      [['.vienna.sh', '.plugins/p.sh'], viennaScript],
      [['.page.tmpl.htm', '.index.tmpl.htm', '.feed.tmpl.htm'], oneOf('$$(cat)', '$$WHO $$(title) $$(cat)')],
    ],
  },
  unk: {
    used: { nav: 'menu', 's.css': 't.css' },
    faults: { 'I/fault.lh': `Fault\n<!-- on 2024-01-01 -->\n${'long '.repeat(30_000)}` },
    start: { TM: '$(T) $(X nav) $(B | lht) $(date +%Y)', 'I/a.lh': 'A', 'S/keep.txt': '' },
    files: [
      [['I/a.lh', 'I/b.lh', 'I/index.lht'], lines(title, oneOf('', '<!-- on 2020-01-01 -->'), prose)],
      [['TM'], oneOf('$TT $(X nav)', '$(q -f S/s.css && c S/s.css) $BD')],
      [['nav'], oneOf('$(ls I)', '$(for f in I/*; do head -n 1 "$f"; done)')],
      [['S/s.css'], oneOf('one', 'two')],
    ],
  },
  'plain with subtext and schmaltz': {
    used: { '.part': '.piece' },
    faults: { 'fault.st': '%so fault.st', 'fault-too.md.schmaltz': 'Text.\n\n#,(car 1)' },
    start: {
      'a.st': '%so .part\n$$(ls) $$(date +%Y)',
      'b.md.schmaltz': '# #,who',
      '.part': 'x',
      '.schmaltz.scm': '(define who 0)',
    },
    files: [
      [['a.st', 'c.st'], oneOf('%so .part', '.h1 T\n$$(cat .part)')],
      [['b.md.schmaltz', 'd.txt.schmaltz'], oneOf('# #,who', '#,(render (open-input-file ".part"))')],
      [['e.phtml', 'f.lht'], oneOf('<h1>E</h1>', '$$(cat .part) *x* <a href="b.md">b</a>')],
      [['.part'], oneOf('one', 'two')],
      [['.schmaltz.scm'], oneOf('(define who 1)', '(define who (file-exists? "c.st"))')],
    ],
  },
  kagami: {
    used: { '.kagami/more': '.kagami/extra' },
    faults: { '.src/fault.md': `<!-- created 2024-01-01 -->\n${TOO_LONG}` },
    start: {
      '.kagami/macros': 'LIST=$(ls .src; date +%Y)',
      '.src/a.md': '<!-- on 2020-01-01 -->{CREATED} {LIST}',
      'keep.txt': '',
    },
    files: [
      [['.src/a.md', '.src/b.md', '.src/index.md', '.src/log/c.md', '.src/log/index.md'], kagamiPage],
      [['.kagami/macros'], kagamiMacros],
      [['.kagami/more'], oneOf('LIST=one', 'LIST=two')],
      [
        ['.kagami/head.htm', '.kagami/tail.htm'],
        oneOf('{TITLE}{LIST}', '{UPDATED}<a href="{DOC_ROOT}/a.md">'),
      ],
      [['a.htm', 'rss.xml'], oneOf('stale')],
    ],
  },
  mkdocs: {
    used: { part: 'piece', 'b.md': 'bee.md' },
    faults: { 'docs/fault.md': '--8<-- "docs/fault.md"', 'docs/fault-too.md': TOO_LONG },
    start: { 'mkdocs.yml': `site_name: A\n${SNIPPETS}`, 'docs/keep.txt': '', 'docs/a.md': '# A' },
    files: [
      [
        ['docs/a.md', 'docs/index.md', 'docs/d/b.md'],
        lines(
          title.map((text) => `# ${text}`),
          oneOf('[b](d/b.md)', '--8<-- "part"'),
        ),
      ],
      [['part'], oneOf('One', '## Two')],
      [
        ['mkdocs.yml'],
        lines(
          oneOf('site_name: B\nuse_directory_urls: false', 'nav: [{Own: d/b.md}, a.md]'),
          oneOf(SNIPPETS),
        ),
      ],
      [['_redirects'], oneOf('/was /a/ 301!')],
    ],
  },
  mdbook: {
    used: { part: 'piece', 'b.md': 'bee.md' },
    faults: { 'src/fault.md': '{{#include fault.md}}' },
    start: { 'book.toml': '', 'src/SUMMARY.md': '- [A](a.md)\n- [F](fault.md)', 'src/a.md': '# A' },
    files: [
      [['src/a.md', 'src/d/b.md', 'src/part'], oneOf('[b](d/b.md)', '{{#include ../part}}', 'Text')],
      [['part'], oneOf('One', '## Two')],
      [
        ['src/SUMMARY.md'],
        lines(oneOf('- [B](d/b.md)\n  - [A](a.md)', '[A](a.md)\n- [Bee](d/b.md)'), oneOf('- [F](fault.md)')),
      ],
    ],
  },
  obsidian: {
    used: { 'p.png': 'q.png' },
    // A note whose properties cannot be read stays back with a warning, so it is no failing page.
    faults: { 'fault.md': TOO_LONG },
    start: { '.obsidian/app.json': '{}', 'a.md': 'A' },
    files: [
      [
        ['a.md', 'Home.md', 'd/b.md', 'e/b.md'],
        lines(
          oneOf('', '---\naliases: [n]\n---', '---\npublish: false\n---'),
          oneOf('[[b]] #t', '![[a]] [[n]]', '![[p.png]]'),
        ),
      ],
      [['p.png', 'd/p.png'], picture],
      [['.obsidian/templates.json'], oneOf('{"folder": "d"}', '{}')],
    ],
  },
  jekyll: {
    used: { 'nav.html': 'menu.html', default: 'base', 'p.md': 'q.md' },
    faults: {
      '_posts/2022-01-01-fault.md': '---\ntags: [t]\n---\n{% include_relative 2022-01-01-fault.md %}',
      'fault.html': '---\n---\n{% include_cached gone.html %}',
      'fault.scss': `---\n---\n${'a{'.repeat(5000)}b:c${'}'.repeat(5000)}`,
    },
    start: {
      '_config.yml': 'paginate: 1\nplugins: [jekyll-feed]',
      '_layouts/default.html':
        '{{ site.time | date: "%Y" }}{% include_cached nav.html %}{{ content }}{{ page.next.title }}',
      '_includes/nav.html': '{{ site.posts | map: "url" }}',
      'index.html':
        '---\nlayout: default\n---\n{{ paginator.posts[0].excerpt }}{{ site.data.d.k }}{{ "/" | absolute_url }}',
      '_posts/2020-01-01-a.md': 'A',
    },
    files: [
      [
        [
          '_posts/2020-01-01-a.md',
          '_posts/2021-01-01-b.md',
          '_posts/2025-01-01-later.md',
          'p.md',
          'd/README.md',
        ],
        lines(
          oneOf('', '---\ntitle: T\ntags: [t]\n---', '---\npublished: false\n---'),
          oneOf('[p](p.md)', '{{ site.tags.t[0].content }}'),
          prose,
        ),
      ],
      [['_data/d.yml', '_data/d.json'], oneOf('{"k": 1}', '{"k": 2}')],
      [
        ['_layouts/post.html', '_layouts/page.html'],
        oneOf('{{ page.title }}{{ content }}', '---\nlayout: default\n---\n{{ site.pages.size }}'),
      ],
      [['_config.yml'], oneOf('permalink: pretty\nbaseurl: /b', 'future: true\nplugins: [jekyll-sitemap]')],
    ],
  },
  hugo: {
    used: { 'content/s/': 'content/t/' },
    faults: { 'content/fault.md': `---\ndate: 2022-01-01\n---\n${TOO_LONG}` },
    start: { 'hugo.toml': 'title = "A"', 'content/a.md': 'A' },
    files: [
      [
        ['content/a.md', 'content/s/_index.md', 'content/s/b.md'],
        lines(
          oneOf('', '---\ndate: 2021-03-04\ntags: [t]\nslug: x\n---'),
          oneOf('[b]({{< ref "b" >}})', 'Text'),
        ),
      ],
      [['hugo.toml'], oneOf('title = "B"', '[permalinks]\ns = "/:year/:slug/"')],
    ],
  },
  plain: {
    used: { 'p.png': 'q.png', 'b.md': 'bee.md' },
    faults: { 'fault.md': `---\ndate: 2022-01-01\n---\n${TOO_LONG}`, 'fault-too.md': BROKEN_HEAD },
    start: { 'keep.txt': 'kept', 'a.md': '# A', 'shown.md': '![p](p.png)', 'year.phtml': '$$(date +%Y)' },
    files: [
      [
        [
          'a.md',
          'c.md',
          'index.md',
          '404.md',
          'notes/b.md',
          'notes/d.md',
          'notes/README.md',
          'notes/index.md',
        ],
        markdownPage,
      ],
      [['p.png', 'notes/p.png'], picture],
      [['rss.xml', 'favicon.ico', 'a/index.html'], oneOf('one', 'two')],
      [['_redirects'], oneOf('/was /a/', '/c /a/ 301!')],
      [['_layout.html'], oneOf('{TITLE}|{CONTENT}', '{SITE_TITLE}{CREATED}{TOC}{MOTTO}{CONTENT}')],
      [
        ['lazypress.yaml'],
        oneOf(
          'title: One',
          'title: Two\ntimezone: Asia/Tokyo',
          'macros: {MOTTO: hi}',
          'search: false\nimages: false',
        ),
      ],
    ],
  },
};
