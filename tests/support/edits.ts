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

export const DIALECT_EDITS = {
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
