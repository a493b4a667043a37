/** For the cache property test: each dialect's starting files, and the files that edits choose from. */
import fc from 'fast-check';
import { words } from './pages.js';

const { constantFrom: oneOf, tuple } = fc;
const lines = (...parts) => tuple(...parts).map((chosen) => chosen.join('\n'));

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

export const DIALECT_EDITS = {
  kagami: {
    start: {
      '.kagami/macros': 'LIST=$(ls .src)',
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
  plain: {
    start: { 'keep.txt': 'kept', 'a.md': '# A' },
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
      [['p.png', 'notes/p.png', 'rss.xml', 'favicon.ico', 'a/index.html'], oneOf('one', 'two')],
      [['_layout.html'], oneOf('{TITLE}|{CONTENT}', '{SITE_TITLE}{CREATED}{TOC}{MOTTO}{CONTENT}')],
      [['lazypress.yaml'], oneOf('title: One', 'title: Two\ntimezone: Asia/Tokyo', 'macros: {MOTTO: hi}')],
    ],
  },
};
