import { Problem } from '../../common/problem.js';
import type { FailedOutput } from './jobs.js';

const MIN_BATCH = 8;
const MAX_BATCH = 64;

export interface BatchOptions<Item> {
  names: string[];
  workers: number;
  /** Returns the items for a prefix of `names`: at least one. */
  run(names: string[]): Promise<Item[]>;
  /** Whether this name recently hit a limit. Such a name runs alone, so that it cannot fail its batch. */
  hasOverrun(name: string): boolean;
}

/** Yields an item for each name, in order. Batches run in parallel, a little ahead of the consumer. */
export async function* inBatches<Item>(options: BatchOptions<Item>): AsyncGenerator<Item | FailedOutput> {
  const { names, workers } = options;
  const ahead: { names: string[]; items: Promise<(Item | FailedOutput)[]> }[] = [];
  const start = (names: string[]): (typeof ahead)[number] => {
    const items = runBatch(names, options);
    items.catch(() => {}); // A failure is thrown when the batch is awaited, unless the consumer has stopped.
    return { names, items };
  };

  for (let next = 0; ; ) {
    while (next < names.length && ahead.length < workers * 3) {
      // Batches shrink towards the end, so that the workers finish together.
      const size = Math.min(MIN_BATCH + Math.floor((names.length - next) / (workers * 4)), MAX_BATCH);
      ahead.push(start(names.slice(next, next + size)));
      next += size;
    }
    const batch = ahead.shift();
    if (!batch) return;
    const items = await batch.items;
    if (items.length < batch.names.length) ahead.unshift(start(batch.names.slice(items.length)));
    yield* items;
  }
}

/** A batch that loses its worker is run again one name at a time, so that only the culprit fails. */
async function runBatch<Item>(
  names: string[],
  options: BatchOptions<Item>,
): Promise<(Item | FailedOutput)[]> {
  try {
    if (names.length === 1 || !names.some(options.hasOverrun)) return await options.run(names);
  } catch (error) {
    if (!(error instanceof Problem) || error.code !== 'render-limit') throw error;
    if (names.length === 1) return [{ kind: 'failed', name: names[0] as string, problem: error.toData() }];
  }
  const items: (Item | FailedOutput)[] = [];
  for (const name of names) items.push(...(await runBatch([name], options)));
  return items;
}
