/** Memory over a long run of edits, and when sites reach the render limit together. */

import { setTimeout as sleep } from 'node:timers/promises';
import { fitMemory } from '../../cli/memory-defaults.js';
import { MiB } from '../../common/limits.js';
import type { Row } from '../report.js';
import { type Bench, edit, makeSubject } from '../scenarios.js';
import { Service } from '../service.js';
import { SITES } from '../sites.js';

const EDITS = 3600;
const SMALL_MACHINE = { cores: 2, bytes: 512 * MiB };
/** A page that needs more memory than a render may have on that machine. */
const GREEDY_PAGE = `---\ntitle: Greedy\n---\n${'[a](b) *c* '.repeat(700_000)}`;

const row = (label: string, size: number): Row => [label, `${Math.round(size)} MiB`, ''];

export async function manyEdits({ work, corpus }: Bench): Promise<Row[]> {
  const subject = await makeSubject(work, SITES.plain, corpus);
  return Service.use(work, async (service) => {
    const rows: Row[] = [];
    await service.upload('big', subject.archive);
    for (let done = 1; done <= EDITS; done++) {
      await edit(service, subject, done % corpus.count, done % 10 === 0 ? 'title' : 'body');
      if (done % (EDITS / 4) === 0)
        rows.push(row(`After ${done} edits, all processes (PSS)`, service.memory()));
    }
    return rows;
  });
}

export async function renderLimit({ work }: Bench): Promise<Row[]> {
  const { workers, memoryBytes, renderBytes } = fitMemory(SMALL_MACHINE, {});
  const settings = {
    LAZYPRESS_WORKERS: String(workers),
    LAZYPRESS_MEMORY_CACHE_BYTES: String(memoryBytes),
    LAZYPRESS_MAX_RENDER_BYTES: String(renderBytes),
  };
  return [
    row('Two sites at the limit, with the defaults for 512 MiB', await Service.use(work, findPeak, settings)),
  ];
}

async function findPeak(service: Service): Promise<number> {
  const sites = ['one', 'two'];
  for (const site of sites) await service.write(site, 'a.md', GREEDY_PAGE);
  const failures = Promise.all(sites.map((site) => service.read(site, '/a/', '').catch(String)));
  let peak = 0;
  while (!(await Promise.race([failures, sleep(5)]))) peak = Math.max(peak, service.memory());
  if (!(await failures).every((text) => text.includes('RENDER_BYTES')))
    throw new Error('a page did not reach the limit');
  return peak;
}
