import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Problem } from '#lazypress/common/problem';
import { PARSERS } from '../../support/parsers.js';

/** A parser that is quadratic in this many characters does not finish. */
const LONG = 400_000;

async function outcome(parse, text) {
  try {
    await parse(text);
    return 'output';
  } catch (error) {
    return error instanceof Problem && error.isUserError ? 'diagnostic' : error;
  }
}

describe.each(Object.entries(PARSERS))('%s', (name, [pieces, parse]) => {
  const text = (maxLength) =>
    fc.string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength, size: 'max' });
  const holds = async (input) => {
    expect(['output', 'diagnostic']).toContain(await outcome(parse, input));
  };

  it('any input gives output or a diagnostic', () =>
    fc.assert(fc.asyncProperty(text(25), holds), { seed: 9, numRuns: name === 'schmaltz' ? 100 : 500 }));

  it('so does a very long one', () => {
    const length = name === 'schmaltz' ? LONG / 100 : LONG;
    const long = fc
      .tuple(text(2), text(3), text(2))
      .map(([head, unit, tail]) => head + unit.repeat(length / unit.length) + tail);
    return fc.assert(fc.asyncProperty(long, holds), { seed: 9, numRuns: 6, endOnFailure: true });
  });
});
