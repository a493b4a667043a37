import { expect, it, onTestFinished, vi } from 'vitest';
import { Trees } from '#lazypress/storage/tree/trees';

it('a long run of edits keeps the nodes that are in use, and not those of every revision', async () => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const reads = [];
  const trees = new Trees({ read: async (hash) => reads.push(hash) && Buffer.from('{"entries":[]}') });
  for (let edit = 0; edit < 60; edit++) {
    now += 1000;
    await trees.node('untouched');
    await trees.node(`edit ${edit}`);
  }
  expect(reads.filter((hash) => hash === 'untouched')).toHaveLength(1);

  reads.length = 0;
  for (const hash of ['untouched', 'edit 59', 'edit 0']) await trees.node(hash);
  expect(reads).toEqual(['edit 0']);
});
