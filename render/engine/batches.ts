import { Problem } from '../../storage/problem.js';
import type { Failed } from './jobs.js';
import type { Traffic } from './traffic.js';

const [LEAST_BATCH, MOST_BATCH] = [8, 64];

export interface BatchOptions<Item> {
  names: string[];
  workers: number;
  traffic: Traffic;
  /** Gives the items for the first of these names: at least one. */
  run(names: string[]): Promise<Item[]>;
  /** Whether this name is known to overrun, so that it would take its batch down with it. */
  overruns(name: string): boolean;
}

/** An item for each name, in order, made by all of a site's workers a little ahead of the reader. */
export async function* inBatches<Item>(options: BatchOptions<Item>): AsyncGenerator<Item | Failed> {
  const { names, workers, traffic } = options;

  const ahead: { names: string[]; items: Promise<(Item | Failed)[]> }[] = [];
  const start = (names: string[]): (typeof ahead)[number] => {
    const items = runBatch(names, options);
    items.catch(() => {}); // It is awaited in its turn, unless the reader has left.
    return { names, items };
  };

  for (let next = 0; ; ) {
    // Under heavy traffic, a core is left to serving, and no worker is kept long at storing and sending a batch.
    const [atOnce, most] = traffic.isHeavy
      ? [Math.max(1, workers - 1), LEAST_BATCH]
      : [workers * 3, MOST_BATCH];
    while (next < names.length && ahead.length < atOnce) {
      // Batches shrink towards the end, so that the workers finish together.
      const size = Math.min(LEAST_BATCH + Math.floor((names.length - next) / (workers * 4)), most);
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
async function runBatch<Item>(names: string[], options: BatchOptions<Item>): Promise<(Item | Failed)[]> {
  try {
    if (names.length === 1 || !names.some(options.overruns)) return await options.run(names);
  } catch (error) {
    if (!(error instanceof Problem) || error.code !== 'render-limit') throw error;
    if (names.length === 1) return [{ kind: 'failed', name: names[0] as string, problem: error.toData() }];
  }
  const items: (Item | Failed)[] = [];
  for (const name of names) items.push(...(await runBatch([name], options)));
  return items;
}
