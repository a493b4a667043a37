/** `npm run bench`: prints the tables of docs/performance.md. */

import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { generatedCorpus, readCorpus } from './content.js';
import { commandLine, otherGenerators, pictures, search } from './parts/generators.js';
import { manyEdits, renderLimit } from './parts/memory.js';
import { coldStart, dialects, memory, postgres, reads, scale } from './parts/service.js';
import { findPeers } from './peers.js';
import { figure, printTable, type Row } from './report.js';
import type { Bench } from './scenarios.js';

const PARTS: Record<string, [title: string, measure: (bench: Bench) => Promise<Row[]>]> = {
  start: ['A service that has just started', coldStart],
  reads: ['Readers', reads],
  memory: ['Memory', memory],
  limit: ['Memory at the render limit', renderLimit],
  edits: ['Memory over many edits', manyEdits],
  cli: ['The command line', commandLine],
  peers: ['Other generators', otherGenerators],
  search: ['Search', search],
  pictures: ['200 photographs', pictures],
  postgres: ['PostgreSQL, against SQLite', postgres],
  dialects: ['First read of a page', dialects],
  scale: ['100,000 pages, against 10,000', scale],
};

/** `edits` and `scale` take minutes each, so they run only when they are named. */
const USUAL_PARTS = Object.keys(PARTS).filter((name) => name !== 'edits' && name !== 'scale');

const { values: flags } = parseArgs({
  options: {
    pages: { type: 'string', default: '1000' },
    folder: { type: 'string' },
    rounds: { type: 'string', default: '3' },
    only: { type: 'string', default: USUAL_PARTS.join() },
  },
});

const work = mkdtempSync(join(tmpdir(), 'lazypress-bench-'));
process.on('exit', () => rmSync(work, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130)).on('SIGTERM', () => process.exit(143));

const peers = findPeers();
const versions = Object.entries({ Node: process.versions.node, ...peers }).map((pair) => pair.join(' '));
console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB; ${versions.join(', ')}\n`,
);

for (const corpus of flags.folder
  ? [readCorpus(flags.folder)]
  : flags.pages.split(',').map((count) => generatedCorpus(Number(count)))) {
  console.log(`${figure(corpus.count)} pages, ${flags.folder ? 'from a folder' : 'generated'}\n`);
  // `hits` is an older name for `reads`.
  for (const name of flags.only.replace('hits', 'reads').split(',')) {
    const [title, measure] = PARTS[name] ?? [];
    if (!title || !measure) throw new Error(`--only takes ${Object.keys(PARTS).join(', ')}`);
    console.error(`Measuring ${name}`);
    printTable(title, await measure({ work, corpus, rounds: Number(flags.rounds), peers }));
  }
}
