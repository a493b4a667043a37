/** Each scenario starts a service of its own. Times are in milliseconds. */
import { setTimeout as sleep } from 'node:timers/promises';
import { pageAt, pageSlug } from './content.js';
import { load, median, repeated, timed } from './measure.js';
import { withNginx } from './peers.js';
import { Service, verifyExport } from './service.js';
import type { SiteKind } from './sites.js';

export interface Subject {
  work: string;
  kind: SiteKind;
  archive: string;
  count: number;
  /** Other pages, which the service renders first, as one that is in use has. Without them, it has only just started. */
  warmUp?: string;
}

const EDITS = 21;
const PAGE_BYTES = 12 * 1024;
const [RATE_CONNECTIONS, LATENCY_CONNECTIONS] = [32, 8];
const SECONDS = 5;

const withService = <T>({ work, warmUp }: Subject, use: (service: Service) => Promise<T>): Promise<T> =>
  Service.use(work, async (service) => {
    if (warmUp) {
      await service.upload('other', warmUp);
      await service.export('other');
      await service.export('other');
      await sleep(1000);
    }
    return use(service);
  });

const readPage = (
  service: Service,
  { kind }: Subject,
  index: number,
  expected = `The end of ${pageSlug(index)}.`,
): Promise<string> => service.read('big', kind.url(pageSlug(index)), expected);

/** Writes one page, changed in its text or in its title, and reads it. */
async function edit(
  service: Service,
  subject: Subject,
  index: number,
  field: 'body' | 'title',
): Promise<number> {
  const page = pageAt(index, subject.count);
  const [path, text] = subject.kind.source({ ...page, [field]: `${page[field]} Edited` });
  return timed(async () => {
    await service.write('big', path, text);
    await readPage(service, subject, index, 'Edited');
  });
}

export function firstReads(
  subject: Subject,
): Promise<Record<'upload' | 'firstPage' | 'index' | 'feed' | 'edit' | 'retitle', number>> {
  return withService(subject, async (service) => {
    const upload = await timed(() => service.upload('big', subject.archive));
    return {
      upload,
      firstPage: upload + (await timed(() => readPage(service, subject, subject.count / 2))),
      index: await timed(() => service.read('big', '/posts/', 'post-')),
      feed: await timed(() => service.read('big', '/rss.xml', '<item>')),
      edit: median(await repeated(EDITS, (round) => edit(service, subject, round, 'body'))),
      retitle: median(await repeated(EDITS, (round) => edit(service, subject, EDITS + round, 'title'))),
    };
  });
}

export function exports(
  subject: Subject,
): Promise<Record<'whole' | 'firstExport' | 'nextExport' | 'memory', number>> {
  return withService(subject, async (service) => {
    const files: string[] = [];
    const save = async (): Promise<unknown> => files.push(await service.export('big'));
    const upload = await timed(() => service.upload('big', subject.archive));
    const firstExport = await timed(save);
    const memory = service.peakMemory();
    await edit(service, subject, 0, 'body');
    const nextExport = await timed(save);
    for (const file of files) await verifyExport(file, subject.count);
    return { whole: upload + firstExport, firstExport, nextExport, memory };
  });
}

export function pageTime(subject: Subject): Promise<number> {
  return withService(subject, async (service) => {
    await service.upload('big', subject.archive);
    return median(await repeated(subject.count, (index) => timed(() => readPage(service, subject, index))));
  });
}

/** Publishes a site whose one page comes to 12 KB, and gives that page and its address. */
async function cachedPage(service: Service): Promise<{ url: string; html: string }> {
  const publish = async (length: number): Promise<string> => {
    await service.write('small', 'a.md', 'word '.repeat(length / 5));
    return service.read('small', '/a/', 'word');
  };
  const frame = (await publish(5)).length;
  return { html: await publish(PAGE_BYTES - frame), url: `${service.origin}/a/` };
}

/** A machine's speed can change between two runs, so they are short and paired. This gives the pair of the median ratio. */
export function hitRate(work: string, rounds: number): Promise<Record<'ours' | 'nginx', number>> {
  const measureRate = async (url: string): Promise<number> =>
    (await load(url, RATE_CONNECTIONS, 1)).perSecond;
  return Service.use(work, async (service) => {
    const { url, html } = await cachedPage(service);
    await measureRate(url);
    const pairs = await withNginx(work, html, (peer) =>
      repeated(rounds * SECONDS, async () => ({
        ours: await measureRate(url),
        nginx: await measureRate(peer),
      })),
    );
    return pairs.sort((a, b) => a.ours / a.nginx - b.ours / b.nginx)[
      (pairs.length - 1) >> 1
    ] as (typeof pairs)[0];
  });
}

export function hitLatency({ work, archive, count }: Subject): Promise<Record<'idle' | 'busy', number>> {
  return Service.use(work, async (service) => {
    const { url } = await cachedPage(service);
    await load(url, LATENCY_CONNECTIONS, 1);
    const idle = await load(url, LATENCY_CONNECTIONS, SECONDS);
    const exported = service.upload('big', archive).then(() => service.export('big'));
    const busy = await load(url, LATENCY_CONNECTIONS, 600, exported);
    await verifyExport(await exported, count);
    return { idle: idle.p99, busy: busy.p99 };
  });
}
