/** A render worker. It reads blobs and keeps the cache itself, so jobs carry names and not sources. */

import { LRUCache } from 'lru-cache';
import { type Closable, openBlobs, openResultCache, sourcesFile } from '../../../storage/access.js';
import { MiB } from '../../../storage/limits.js';
import { giveWay } from '../../../storage/priority.js';
import { Problem } from '../../../storage/problem.js';
import { Trees } from '../../../storage/tree.js';
import { loadDocumentRule, loadEveryDialect } from '../../dialects/registry.js';
import {
  type Cached,
  type Jobs,
  type Output,
  OVERRUN_MEMORY_MS,
  type Reply,
  type Request,
  type WorkerOptions,
} from '../jobs.js';
import type { View } from '../view.js';
import { Evaluator, type Timer } from './evaluator.js';
import { OpenView } from './open-view.js';
import { rehearse } from './rehearsal.js';
import { Results } from './results.js';
import { singleFile } from './single-file.js';
import { Sources } from './sources.js';
import { Surveyor } from './surveyor.js';
import { Watchdog } from './watchdog.js';

const MAX_REPLY_BYTES = 4 * MiB;

// Ctrl-C and service managers signal the whole group. The service decides when its workers stop.
process.on('SIGINT', () => {});
process.on('SIGTERM', () => {});
process.on('disconnect', () => process.exit());

const { dataDir, cacheBytes, limits, version } = JSON.parse(process.argv[2] as string) as WorkerOptions;
const trees = new Trees(openBlobs(sourcesFile(dataDir)));
const results = new Results(openResultCache(dataDir, cacheBytes));
await loadEveryDialect();
const watchdog = new Watchdog(limits);
const surveyor = new Surveyor(watchdog, limits.renderBytes / 8);
// A view remembers its failures, and a missed deadline among them must get another try.
const views = new LRUCache<string, OpenView>({ max: 8, ttl: OVERRUN_MEMORY_MS });
/** A one-shot's database is open for a job at a time, since it may be deleted after any. */
let scratch: Closable | undefined;

let runs: string[] = [];
let request: Request | undefined;

const timer: Timer = {
  // Each rule has the whole deadline: a feed is not charged for the summaries that it waits for.
  onRun(rule) {
    runs.push(rule);
    watchdog.restart();
    if (request?.givesWay) giveWay();
  },
  isOverdue: () => watchdog.isOverdue(),
};

function open(view: View): OpenView {
  const over = (trees: Trees, results?: Results): OpenView => {
    const sources = new Sources(trees, view.tree);
    return new OpenView(
      new Evaluator({ view, sources, limits, version, results, timer }),
      surveyor,
      watchdog,
    );
  };
  if (view.scratchFile) {
    const blobs = openBlobs(view.scratchFile);
    scratch = blobs;
    return over(new Trees(blobs));
  }
  const opened = views.get(view.id) ?? over(trees, results);
  views.set(view.id, opened, { noUpdateTTL: true });
  return opened;
}

const jobs: Jobs = {
  detect: ({ view }) => open(view).detect(),
  inspect: ({ view }) => open(view).inspect(),
  answer: ({ view, path }) => open(view).answer(path),
  audits: ({ view, names }) => open(view).audits(names),
  destination: ({ view }) => open(view).destination(),
  output: ({ view, name }) => open(view).output(name),
  names: ({ view }) => open(view).names(),

  async outputs({ view, names }) {
    const opened = open(view);
    const outputs: (Output | Cached)[] = [];
    let bytes = 0;
    for (const name of names) {
      const output = await opened.locate(name);
      outputs.push(output);
      bytes += output.kind === 'rendered' ? output.body.length : 0;
      if (bytes > MAX_REPLY_BYTES) break;
    }
    return outputs;
  },

  async document({ name, content, fragment, clock }) {
    const sources = singleFile(name, content);
    const view = { id: 'document', tree: sources.root, clock };
    watchdog.begin(name);
    const evaluator = new Evaluator({ view, sources, limits, version, timer });
    const { body, diagnostics } = await evaluator.render(await loadDocumentRule(name), {
      source: name,
      fragment,
    });
    return { body, diagnostics };
  },
};

const endRehearsal = rehearse((name, content) =>
  jobs.document({ name, content, fragment: false, clock: 0 }).finally(() => watchdog.rest()),
);

process.on('message', async (message: Request) => {
  await endRehearsal();
  request = message;
  let reply: Reply;
  runs = [];
  watchdog.begin();
  try {
    reply = { value: await jobs[request.name](request.input as never) };
  } catch (error) {
    reply = { problem: Problem.from(error).toData() };
  }
  watchdog.rest();
  scratch?.close();
  scratch = undefined;
  process.send?.({ ...reply, runs, cacheFault: await results.flush() });
});
