/** Compares lazypress with what each real tool made of the same site. `npm run record` writes the records. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { listSites, recordContent, recordFile } from '#lazypress/scripts/tool-records';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();

/** What lazypress adds to every site. */
const ADDED = /^_lazypress\/|^sitemap\.xml$|(^|\/)(rss\.xml|atom\.xml|feed\.json|index\.xml)$/;

it.each(listSites())(
  '$name has the addresses, ids and text of its own tool',
  async ({ name, files, differences = {} }) => {
    const { outputs: expected } = JSON.parse(readFileSync(recordFile(name), 'utf8'));
    const site = await client.publish(files, { strip: 0 });
    expect(site.revision.dialect).toBe(name.split('-')[0]);

    const actual = {};
    for (const [output, text] of Object.entries(await site.exportAll())) {
      if (ADDED.test(output) && !expected[output]) continue;
      // Where the tool has no content of the author's, only the address counts.
      const hasContent = expected[output]?.text !== undefined;
      actual[output] = hasContent ? recordContent(text, 'article', 'main') : {};
    }
    for (const output of Object.keys(differences)) {
      expect(actual[output], `${output} no longer differs`).not.toEqual(expected[output]);
      delete actual[output];
      delete expected[output];
    }
    expect(actual).toEqual(expected);
  },
);
