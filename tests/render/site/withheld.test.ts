/** Marks random pages as withheld, in each dialect and each way, and looks for their words in every output. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { useRenderer } from '../../support/renderer.js';
import { WITHHOLDING } from '../../support/withholding.js';

const client = useRenderer();

const seed = Number(process.env.CACHE_SEED ?? 20261224);
const numRuns = Number(process.env.CACHE_RUNS ?? 1);

/** Letters alone, since the search splits a word at its digits. */
const spell = (number) => String(number).replace(/\d/g, (digit) => 'abcdefghij'[digit]);

it.each(Object.keys(WITHHOLDING))(
  `no output of a %s site has a word that was kept back (seed ${seed})`,
  async (kind) => {
    const { config, page, ways } = WITHHOLDING[kind];
    const names = Object.keys(ways);
    // Every way is used in every run, in a random order among ordinary pages and further random ways.
    const plans = fc
      .array(fc.option(fc.constantFrom(...names), { freq: 2 }), { minLength: 6, maxLength: 12 })
      .chain((more) =>
        fc.shuffledSubarray([null, ...names, ...more], { minLength: names.length + more.length + 1 }),
      );

    const property = fc.asyncProperty(plans, async (plan) => {
      const items = plan.map((way, at) => ({ way, name: `page${spell(at)}x`, word: `zq${spell(at)}zq` }));
      const filesOf = (make) => Object.assign({}, ...items.map(make));
      const finish = (files) => ({ ...files, ...(typeof config === 'function' ? config(files) : config) });

      // All the words are published first, so that the caches have them too.
      const site = await client.publish(finish(filesOf(({ name, word }) => page(name, word))), { strip: 0 });
      const before = Object.keys(await site.exportAll());
      const files = finish(filesOf(({ way, name, word }) => (way ? ways[way] : page)(name, word)));
      await client.publish(files, { name: site.name, strip: 0 });

      const outputs = Object.entries(await site.exportAll({ skipErrors: true }));
      for (const name of [...before, ...Object.keys(files)])
        outputs.push(['', (await site.get(`/${encodeURI(name)}`)).text]);
      const everything = outputs.flat().join('\n').toLowerCase();
      const shown = (items) => items.filter(({ word }) => everything.includes(word));
      expect(
        shown(items)
          .flatMap(({ way }) => way ?? [])
          .join(),
      ).toBe('');
      const ordinary = items.filter(({ way }) => !way);
      expect(shown(ordinary)).toEqual(ordinary);
    });
    await fc.assert(property, { seed, numRuns, endOnFailure: true, includeErrorInReport: true });
  },
);
