import { LRUCache } from 'lru-cache';
import type { ProblemData } from '../../../common/problem.js';
import { OVERRUN_MEMORY_MS, type TaskOverruns } from '../jobs.js';

const MAX_SITES = 1000;
const MAX_TASKS = 256;

/** Each site's tasks that ran out of time or memory lately. They are forgotten, since the machine may have been to blame. */
export class RecentOverruns {
  readonly #sites = new LRUCache<string, LRUCache<string, ProblemData>>({ max: MAX_SITES });

  add(site: string, overruns: TaskOverruns): void {
    const tasks = this.#sites.get(site) ?? new LRUCache({ max: MAX_TASKS, ttl: OVERRUN_MEMORY_MS });
    this.#sites.set(site, tasks);
    for (const [task, problem] of overruns) tasks.set(task, problem);
  }

  /** The site's overruns together with a job's own, which must outlast a long job. */
  list(site: string, own: TaskOverruns | undefined): TaskOverruns | undefined {
    const tasks = this.#sites.get(site);
    return tasks ? new Map([...tasks.entries(), ...(own ?? [])]) : own;
  }
}
