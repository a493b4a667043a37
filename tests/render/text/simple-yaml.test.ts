import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseSimpleYaml } from '#lazypress/render/text/data/simple-yaml';
import { parseAnyYaml } from '#lazypress/render/text/data/yaml';

it('whatever the short path reads, it reads as the YAML library does (seed 7)', () => {
  const word = fc.constantFrom(
    'a',
    'é',
    '1',
    'null',
    ' ',
    ':',
    ': ',
    ' #',
    '-',
    ',',
    "'",
    '"',
    '&',
    '*',
    '!',
    '%',
    '\t',
    '/',
  );
  const text = fc.array(word, { minLength: 1, maxLength: 4 }).map((words) => words.join(''));
  const line = fc
    .tuple(fc.constantFrom('a', 'b', 'title'), text, fc.constantFrom('?', '"?"', '[?]', '[a, ?]'))
    .map(([key, value, form]) => `${key}: ${form.replace('?', () => value)}\n`);
  const samples = fc
    .sample(fc.array(line, { minLength: 1, maxLength: 2 }), { seed: 7, numRuns: 3000 })
    .map((lines) => lines.join(''));
  const read = samples.filter(parseSimpleYaml);
  expect(read.length).toBeGreaterThan(200);
  for (const sample of read) expect({ value: parseSimpleYaml(sample) }, sample).toEqual(parseAnyYaml(sample));
});
