import { expect, it, vi } from 'vitest';
import { startWarmUp } from '#lazypress/render/engine/worker/warm-up';
import { useService } from '../../support/service.js';

const client = useService();

it('the warm-up renders a real page, and ends with the round that is under way', async () => {
  const pages = [];
  let begun = 0;
  const end = startWarmUp(async (name, content) => {
    begun++;
    pages.push(await client.fragment(name, content));
  });
  await vi.waitFor(() => expect(begun).toBeGreaterThan(1), { timeout: 20_000 });
  await end();
  const rounds = begun;
  expect(pages).toHaveLength(rounds);
  expect(pages[0]).toMatch(/<table>.*hljs-keyword/s);
  await client.fragment('a.md', 'Time passes.');
  expect(begun).toBe(rounds);
});
