/** What several parts of the benchmark do with a service. Times are in milliseconds. */

import { type Corpus, pageSlug } from './content.js';
import { load, median, repeated, timed } from './measure.js';
import { Service, verifyExport } from './service.js';
import { SITES, type SiteKind, writeArchive } from './sites.js';

export interface Bench {
  work: string;
  corpus: Corpus;
  rounds: number;
  peers: Partial<Record<string, string>>;
}

export interface Subject {
  work: string;
  kind: SiteKind;
  corpus: Corpus;
  archive: string;
  settings?: Record<string, string>;
}

const EDITS = 15;

export const makeSubject = async (work: string, kind: SiteKind, corpus: Corpus): Promise<Subject> => ({
  work,
  kind,
  corpus,
  archive: await writeArchive(work, kind, corpus),
});

export const readPage = (
  service: Service,
  { kind }: Subject,
  index: number,
  expected = `The end of ${pageSlug(index)}.`,
): Promise<string> => service.read('big', kind.url(pageSlug(index)), expected);

/** Writes one page, changed in its text or in its title, and reads it. */
export function edit(
  service: Service,
  subject: Subject,
  index: number,
  field: 'body' | 'title' = 'body',
): Promise<number> {
  const page = subject.corpus.page(index);
  const mark = `Edited${Math.round(performance.now())}`;
  const [path, text] = subject.kind.source({ ...page, [field]: `${page[field]} ${mark}` });
  return timed(async () => {
    await service.write('big', path, text);
    await readPage(service, subject, index, mark);
  });
}

export function firstReads(
  subject: Subject,
): Promise<Record<'firstPage' | 'firstEdit' | 'edit' | 'retitle', number>> {
  const middle = subject.corpus.count >> 1;
  const measure = async (service: Service) => ({
    firstPage: await timed(() =>
      service.upload('big', subject.archive).then(() => readPage(service, subject, middle)),
    ),
    firstEdit: await edit(service, subject, middle),
    edit: median(await repeated(EDITS, (round) => edit(service, subject, round))),
    retitle: median(await repeated(EDITS, (round) => edit(service, subject, EDITS + round, 'title'))),
  });
  return Service.use(subject.work, measure, subject.settings);
}

export function exportTimes(subject: Subject): Promise<Record<'whole' | 'nextExport', number>> {
  return Service.use(subject.work, async (service) => {
    const files: string[] = [];
    const save = async (): Promise<unknown> => files.push(await service.export('big'));
    const whole = await timed(() => service.upload('big', subject.archive).then(save));
    await edit(service, subject, 0);
    const nextExport = await timed(save);
    for (const file of files)
      await verifyExport(file, subject.corpus.count, subject.kind.files === SITES.plain.files);
    return { whole, nextExport };
  });
}

const PAGE_BYTES = 12 * 1024;

/** Publishes a site whose one page comes to 12 KB, and gives that page and its address. */
export async function cachedPage(service: Service): Promise<{ url: string; html: string }> {
  const publish = async (length: number): Promise<string> => {
    await service.write('big', 'a.md', 'word '.repeat(length / 5));
    return service.read('big', '/a/', 'word');
  };
  const frame = (await publish(5)).length;
  const page = { html: await publish(PAGE_BYTES - frame), url: `${service.origin}/a/` };
  await load(page.url);
  return page;
}
