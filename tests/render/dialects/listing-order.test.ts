import fc from 'fast-check';
import { expect, it } from 'vitest';
import { textsOf } from '../../support/pages.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();
const TITLES = ['a', 'B', 'b 2', 'b 10'];
const page = fc.record({ title: fc.nat(TITLES.length - 1), year: fc.nat(4) });

it('the parts of a listing are its pages, newest first and then undated ones by title', () =>
  fc.assert(
    fc.asyncProperty(fc.array(page, { minLength: 51, maxLength: 100 }), async (pages) => {
      const files = pages.map(({ title, year }, at) => [
        `${at}.md`,
        `---\ntitle: ${TITLES[title]}\n${year ? `date: 200${year}-01-01` : ''}\n---\n`,
      ]);
      const site = await client.publish(Object.fromEntries(files));
      const listed = [await site.text('/'), await site.text('/page/2/')].flatMap((html) =>
        textsOf(html, 'a', 'listing'),
      );
      const sorted = pages.toSorted((a, b) => b.year - a.year || a.title - b.title);
      expect(listed).toEqual(sorted.map(({ title }) => TITLES[title]));
    }),
    { seed: 1, numRuns: 3 },
  ));
