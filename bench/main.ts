/** `npm run bench`: prints the tables of docs/performance.md. */
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { median, medians, repeated } from './measure.js';
import { buildWith, findPeers, writePeerSite } from './peers.js';
import { exports, firstReads, hitLatency, hitRate, pageTime, type Subject } from './scenarios.js';
import { SHORTER, SITES, type SiteKind, writeArchive } from './sites.js';

const { values: flags } = parseArgs({
  options: {
    pages: { type: 'string', default: '1000,10000' },
    rounds: { type: 'string', default: '3' },
    only: { type: 'string', default: 'peers,hits,dialects,scale' },
  },
});
const sizes = flags.pages.split(',').map(Number);
const rounds = Number(flags.rounds);
const DIALECT_PAGES = 100;
const WARM_UP_PAGES = 1000;

const work = mkdtempSync(join(tmpdir(), 'lazypress-bench-'));
process.on('exit', () => rmSync(work, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130)).on('SIGTERM', () => process.exit(143));
const peers = findPeers();

const figure = (value: number): string => Number(value.toPrecision(3)).toLocaleString('en');
const time = (ms: number): string => (ms >= 1000 ? `${figure(ms / 1000)} s` : `${figure(ms)} ms`);
const ratio = (over: number, under: number): string =>
  Number.isNaN(over / under) ? 'not run' : `${figure(over / under)}×`;

function printTable([head = [], ...rows]: string[][]): void {
  console.log(
    `${[head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')}\n`,
  );
}

async function makeSubject(kind: SiteKind, count: number): Promise<Subject> {
  const file = (): string => join(work, `${performance.now()}.tgz`);
  const warmUp = await writeArchive(file(), kind, Math.min(count, WARM_UP_PAGES), count);
  return { work, kind, count, warmUp, archive: await writeArchive(file(), kind, count) };
}

type Figures = Awaited<ReturnType<typeof firstReads>> &
  Awaited<ReturnType<typeof exports>> &
  Record<'hugo' | 'eleventy' | 'kagami' | 'coldPage' | 'coldWhole', number>;

const LABELS: Partial<Record<keyof Figures, string>> = {
  hugo: "Hugo's build",
  eleventy: "Eleventy's build",
  firstPage: 'Upload to first page',
  coldPage: 'The same, on a service that has just started',
  index: 'Then the first index page',
  feed: 'Then the first `/rss.xml`',
  edit: "Edit of a page's text, to that page",
  retitle: "Edit of a page's title, to that page",
  whole: 'Upload to whole tar',
  coldWhole: 'The same, on a service that has just started',
  kagami: 'The same, as kagami',
  nextExport: 'Export after an edit',
  memory: 'Peak memory, all processes',
};

/** The peers take their turns within each round, so that a slow spell of the machine falls on all. */
async function measureSize(count: number): Promise<Figures> {
  const [plain, kagami] = [await makeSubject(SITES.plain, count), await makeSubject(SITES.kagami, count)];
  const folder = join(work, `peers-${count}`);
  writePeerSite(folder, count);
  const results = await repeated(rounds, async (round) => {
    console.error(`${count} pages, round ${round + 1} of ${rounds}`);
    return {
      ...(await firstReads(plain)),
      ...(await exports(plain)),
      kagami: (await exports(kagami)).whole,
      coldPage: (await firstReads({ ...plain, warmUp: undefined })).firstPage,
      coldWhole: (await exports({ ...plain, warmUp: undefined })).whole,
      hugo: peers.Hugo ? await buildWith('Hugo', folder, count) : Number.NaN,
      eleventy: peers.Eleventy ? await buildWith('Eleventy', folder, count) : Number.NaN,
    };
  });
  rmSync(folder, { recursive: true });
  return medians(results);
}

async function compare(): Promise<void> {
  const all: Figures[] = [];
  for (const count of sizes) all.push(await measureSize(count));
  const [least] = all as [Figures];
  const heads = sizes.map((count) => `${figure(count)} pages`);
  const row = (label: string, cell: (figures: Figures) => string): string[] => [label, ...all.map(cell)];
  printTable([
    ['Ratio', ...heads],
    row("Upload to first page, against Hugo's build", (f) => ratio(f.hugo, f.firstPage)),
    row("Upload to whole tar, against Hugo's build", (f) => ratio(f.hugo, f.whole)),
    row("The same, against Eleventy's", (f) => ratio(f.eleventy, f.whole)),
    row("The same on a service that has just started, against Hugo's", (f) => ratio(f.hugo, f.coldWhole)),
    row("The same, against Eleventy's", (f) => ratio(f.eleventy, f.coldWhole)),
    row("Edit to new page, against Hugo's build", (f) => ratio(f.hugo, f.edit)),
    row('That edit, against the smaller site', (f) => ratio(f.edit, least.edit)),
    row('The same, for an edit of the title', (f) => ratio(f.retitle, least.retitle)),
    row('Export after an edit, against the first', (f) => ratio(f.firstExport, f.nextExport)),
    row('Peak memory, against the smaller site', (f) => ratio(f.memory, least.memory)),
    row('kagami, against plain', (f) => ratio(f.kagami, f.whole)),
  ]);

  printTimes(heads, all);
}

/** A row for each figure that all columns have, which ends with the last column's ratio to the first. */
function printTimes(heads: string[], columns: Partial<Figures>[]): void {
  const rows = Object.entries(LABELS).flatMap(([field, label]) => {
    const values = columns.map((column) => column[field as keyof Figures] ?? Number.NaN);
    if (values.some(Number.isNaN)) return [];
    const cells = values.map((value) => (field === 'memory' ? `${figure(value)} MiB` : time(value)));
    return [[label, ...cells, ratio(values.at(-1) as number, values[0] as number)]];
  });
  printTable([['', ...heads, 'Growth'], ...rows]);
}

async function scale(count: number): Promise<void> {
  const [small, large] = [await makeSubject(SHORTER, count / 10), await makeSubject(SHORTER, count)];
  const measure = async (subject: Subject, round: number): Promise<Record<string, number>> => {
    console.error(`${subject.count} shorter pages, round ${round + 1} of ${rounds}`);
    return { ...(await firstReads(subject)), ...(await exports(subject)) };
  };
  const results = await repeated(rounds, async (round) => ({
    small: await measure(small, round),
    large: await measure(large, round),
  }));
  printTimes(
    [small, large].map((each) => `${figure(each.count)} shorter pages`),
    [medians(results.map((each) => each.small)), medians(results.map((each) => each.large))],
  );
}

async function serve(): Promise<void> {
  console.error('cached pages');
  const rate = await hitRate(work, rounds);
  const subject = await makeSubject(SITES.plain, sizes.at(-1) as number);
  const latency = medians(await repeated(rounds, () => hitLatency(subject)));
  printTable([
    ['A cached 12 KB page', 'Ratio', 'Figures'],
    [
      'Rate, against one nginx worker',
      ratio(rate.ours, rate.nginx),
      `${figure(rate.ours)} and ${figure(rate.nginx)} a second`,
    ],
    [
      `p99 during an upload and export of ${figure(subject.count)} pages, against idle`,
      ratio(latency.busy, latency.idle),
      `${time(latency.busy)} and ${time(latency.idle)}`,
    ],
  ]);
}

async function dialects(): Promise<void> {
  const times: string[] = [];
  for (const kind of Object.values(SITES)) {
    const subject = await makeSubject(kind, DIALECT_PAGES);
    times.push(time(median(await repeated(rounds, () => pageTime(subject)))));
  }
  printTable([
    ['', ...Object.keys(SITES)],
    ['First read of a page', ...times],
  ]);
}

const versions = Object.entries({ Node: process.versions.node, ...peers }).map((pair) => pair.join(' '));
console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB; ${versions.join(', ')}\n`,
);
const parts = flags.only.split(',');
if (parts.includes('peers')) await compare();
if (parts.includes('hits') && peers.wrk && peers.nginx) await serve();
if (parts.includes('dialects')) await dialects();
if (parts.includes('scale')) await scale(100_000);
