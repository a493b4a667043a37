import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Ranking } from '#lazypress/render/dialects/plain/ranking';

const entry = fc.record({
  title: fc.constantFrom('a', 'B', 'b 2', 'b 10'),
  created: fc.option(fc.integer({ min: -3, max: 3 }), { nil: undefined }),
});

it('the first entries of an index are those that a whole sort begins with', () => {
  fc.assert(
    fc.property(fc.array(entry, { maxLength: 150, size: 'max' }), (list) => {
      const ranking = new Ranking(list.map((each, at) => ({ ...each, name: String(at) })));
      const first = ranking.slice(0, 50);
      expect(first).toEqual(ranking.slice(0, 150).slice(0, 50));
    }),
    { seed: 1 },
  );
});
