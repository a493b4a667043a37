import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { select } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();

const GNU_DATES = readFileSync('tests/fixtures/dates.tsv', 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((row) => row.split('\t'));

async function dateOf(text, files = {}) {
  const site = await client.publish({ 'a.md': text, ...files });
  const time = select(await site.text('/a/'), 'time')[0]?.datetime.replace('.000', '') ?? 'none';
  return { time, warnings: site.diagnostics };
}

it.each([
  ...GNU_DATES,
  ['created 22/10/2020', '2020-10-22T00:00:00Z'],
  ['created: 22.10.2020', '2020-10-22T00:00:00Z'],
  ['created 22nd of October, 2020 at 12 am', '2020-10-22T00:00:00Z'],
  ['created 2020-10-22 14:30:05 +0530', '2020-10-22T09:00:05Z'],
  ['created 10/22/20', '2020-10-22T00:00:00Z'],
  ['version 1.2.20', 'none'],
])('reads the comment "%s" as %s', async (comment, expected) => {
  expect((await dateOf(`<!-- ${comment} -->\n\nText`)).time).toBe(expected);
});

it.each([
  ['\n<!-- created 03/04/2020 -->', '2020-03-04T00:00:00Z', 'month first'],
  ['\n<!-- created 2021/2/30 -->', 'none', 'not a possible date'],
  ['\n<!-- created last friday -->', 'none', 'relative'],
  ['\n<!-- created aug 11 -->', 'none', 'no year'],
  ['---\ndate: soon\n---', 'none', 'not a date'],
  ['+++\ndate = 2021-02-30\n+++', 'none', 'not a possible date'],
])('warns of %j', async (text, time, cause) => {
  const warning = { severity: 'warning', path: 'a.md', line: 2, message: expect.stringContaining(cause) };
  expect(await dateOf(text)).toEqual({ time, warnings: [warning] });
});

it('does not take a comment in code for a date', async () => {
  expect((await dateOf('`<!-- created 2020-01-01 -->`\n\n```\n<!-- created 2020-01-01 -->\n```')).time).toBe(
    'none',
  );
});

it.each(['---\ndate: 2020-07-01\n---', '+++\ndate = 2020-07-01\n+++'])(
  "puts the bare date of %j in the site's zone",
  async (text) => {
    expect((await dateOf(text, { 'lazypress.yaml': 'timezone: Asia/Tokyo' })).time).toBe(
      '2020-06-30T15:00:00Z',
    );
  },
);
