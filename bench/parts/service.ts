/** The service as it is used: just started, read during publishing, and left alone. */

import { setTimeout as sleep } from 'node:timers/promises';
import { sha256 } from '../../common/hash.js';
import { startPostgres } from '../../scripts/postgres.js';
import { generatedCorpus } from '../content.js';
import { type Load, load, median, medians, paired, repeated, timed } from '../measure.js';
import { buildWith, withServer, writePeerSite } from '../peers.js';
import { faster, longer, type Row, sooner, time } from '../report.js';
import {
  type Bench,
  cachedPage,
  edit,
  exportTimes,
  firstReads,
  makeSubject,
  readPage,
  type Subject,
} from '../scenarios.js';
import { Service, verifyExport } from '../service.js';
import { SHORTER, SITES } from '../sites.js';

const BROWSER = ['Accept-Encoding: gzip, deflate, br'];

/** Hugo takes its turn within each round, so that a slow spell of the machine falls on both. */
export async function coldStart({ work, corpus, rounds }: Bench): Promise<Row[]> {
  const subject = await makeSubject(work, SITES.plain, corpus);
  const folder = writePeerSite(work, corpus);
  const { hugo, firstPage, whole, firstEdit, edit, retitle, nextExport } = medians(
    await repeated(rounds, async () => ({
      ...(await firstReads(subject)),
      ...(await exportTimes(subject)),
      hugo: await buildWith('Hugo', folder, corpus.count),
    })),
  );
  return [
    sooner("Upload to first page, against Hugo's build", firstPage, hugo),
    sooner('Upload to whole tar, against the same', whole, hugo),
    sooner('First edit to new page', firstEdit, hugo),
    sooner('Later edits', edit, hugo),
    sooner('An edit of a title', retitle, hugo),
    sooner('Export after an edit', nextExport, hugo),
  ];
}

async function publishAndReadAll(
  service: Service,
  subject: Subject,
): Promise<(seconds: number) => Promise<Load>> {
  const { count } = subject.corpus;
  const readAll = (seconds: number): Promise<Load> =>
    load(service.origin + subject.kind.url('post-%d'), { count, seconds, headers: BROWSER });
  await service.upload('big', subject.archive);
  for (let index = 0; index < count; index++) await readPage(service, subject, index);
  await readAll(2);
  return readAll;
}

async function whileEditing(service: Service, subject: Subject, reading: Promise<Load>): Promise<Load> {
  for (let isOver = false; !isOver; ) {
    const second = sleep(1000, false);
    await edit(service, subject, 0);
    isOver = await Promise.race([second, reading.then(() => true)]);
  }
  return reading;
}

export async function reads({ work, corpus, rounds, peers }: Bench): Promise<Row[]> {
  if (!peers.wrk || !peers.nginx) return [];
  const subject = await makeSubject(work, SITES.plain, corpus);
  const duringEdits = await Service.use(work, async (service) => {
    const readAll = await publishAndReadAll(service, subject);
    return paired(
      rounds * 3,
      () => whileEditing(service, subject, readAll(3)),
      () => readAll(3),
    );
  });
  return Service.use(work, async (service): Promise<Row[]> => {
    const { url, html } = await cachedPage(service);
    const hits = (): Promise<Load> => load(url);
    const conditional = { headers: [`If-None-Match: "${sha256(html).slice(0, 32)}"`] };
    const missing = (): Promise<Load> => load(`${service.origin}/none-%d`, { count: 1e9, isMissing: true });
    const compareHits = (server: 'nginx' | 'node'): Promise<[number, number]> =>
      withServer(server, work, html, (peer) => paired(rounds * 3, hits, () => load(peer)));
    const rows = [
      faster('Reads across all pages with an edit every second, against none', duringEdits),
      faster('A 304, against a 200', await paired(rounds, () => load(url, conditional), hits)),
      faster('Distinct missing addresses, against hits', await paired(rounds, missing, hits)),
      faster('Hits, against one nginx worker', await compareHits('nginx')),
      faster('Hits, against bare `node:http`', await compareHits('node')),
    ];
    const exported = service.upload('other', subject.archive).then(() => service.export('other'));
    const { p99 } = await load(url, { connections: 8, seconds: 600, stop: exported });
    await verifyExport(await exported, corpus.count);
    return [...rows, ['p99 of hits during an upload and an export', time(p99), '']];
  });
}

export async function memory({ work, corpus, peers }: Bench): Promise<Row[]> {
  if (!peers.wrk) return [];
  const subject = await makeSubject(work, SITES.plain, corpus);
  return Service.use(work, async (service) => {
    const row = (label: string): Row => [label, `${Math.round(service.memory())} MiB`, ''];
    await sleep(10_000);
    const atRest = row('At rest, all processes (PSS)');
    const readAll = await publishAndReadAll(service, subject);
    await verifyExport(await service.export('big'), corpus.count);
    await whileEditing(service, subject, readAll(3));
    const loaded = row('After an upload, an export, and reads during edits');
    await sleep(20_000);
    return [atRest, loaded, row('20 seconds later')];
  });
}

export async function postgres({ work, corpus, rounds, peers }: Bench): Promise<Row[]> {
  const subject = await makeSubject(work, SITES.plain, corpus);
  const server = await startPostgres();
  const newStore = async (): Promise<Record<string, string>> => ({
    LAZYPRESS_DATABASE_URL: await server.newDatabase(),
  });
  try {
    const results = await repeated(
      rounds,
      async () =>
        [await firstReads({ ...subject, settings: await newStore() }), await firstReads(subject)] as const,
    );
    const ours = medians(results.map(([each]) => each));
    const theirs = medians(results.map(([, each]) => each));
    const settings = await newStore();
    const withReplica = <T>(use: (service: Service) => Promise<T>): Promise<T> =>
      Service.use(work, use, settings);
    const rows = await withReplica((first) =>
      withReplica(async (second): Promise<Row[]> => {
        const delays = await repeated(15, async (round) => {
          await first.write('small', 'a.md', `Version${round}`);
          return timed(async () => {
            while (!(await second.read('small', '/a/', `Version${round}`).catch(() => false)));
          });
        });
        const { url } = await cachedPage(first);
        const compareHits = async (single: Service): Promise<Row> => {
          const other = await cachedPage(single);
          return faster(
            'Hits',
            await paired(
              rounds * 3,
              () => load(url),
              () => load(other.url),
            ),
          );
        };
        return [
          ...(peers.wrk ? [await Service.use(work, compareHits)] : []),
          ['From a publish to its page on another replica', time(median(delays)), ''],
        ];
      }),
    );
    return [
      longer('Upload to first page', ours.firstPage, theirs.firstPage),
      longer('An edit', ours.edit, theirs.edit),
      ...rows,
    ];
  } finally {
    await server.close();
  }
}

export async function dialects({ work }: Bench): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [name, kind] of Object.entries(SITES)) {
    const subject = await makeSubject(work, kind, generatedCorpus(100));
    const times = await Service.use(work, async (service) => {
      await service.upload('big', subject.archive);
      return repeated(subject.corpus.count, (index) => timed(() => readPage(service, subject, index)));
    });
    rows.push([name, time(median(times)), '']);
  }
  return rows;
}

export async function scale({ work }: Bench): Promise<Row[]> {
  const measure = async (count: number) => {
    const subject = await makeSubject(work, SHORTER, generatedCorpus(count));
    return { ...(await firstReads(subject)), ...(await exportTimes(subject)) };
  };
  const small = await measure(10_000);
  const large = await measure(100_000);
  const labels = {
    firstPage: 'Upload to first page',
    edit: 'An edit',
    retitle: 'An edit of a title',
    whole: 'Upload to whole tar',
    nextExport: 'Export after an edit',
  };
  return (Object.keys(labels) as (keyof typeof labels)[]).map((key) =>
    longer(labels[key], large[key], small[key]),
  );
}
