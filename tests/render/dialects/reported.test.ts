/** Small sites that once came out wrong, each with addresses to get and patterns that the answer has and lacks. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();

const cases = JSON.parse(readFileSync('tests/fixtures/reported.json', 'utf8'));

it.each(cases)('$expected', async ({ files, checks }) => {
  const site = await client.publish(files, { strip: 0 });
  for (const { get, status, has = [], lacks = [] } of checks) {
    const { text } = await site.get(get).expect(status);
    for (const pattern of has) expect(text).toMatch(new RegExp(pattern));
    for (const pattern of lacks) expect(text).not.toMatch(new RegExp(pattern));
  }
});
