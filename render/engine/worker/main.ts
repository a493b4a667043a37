/** A render worker's entry point. It opens storage itself, so jobs carry names and not file contents. */

import { LRUCache } from 'lru-cache';
import { MiB } from '../../../common/limits.js';
import { releaseMemory } from '../../../common/memory.js';
import { once } from '../../../common/once.js';
import { Problem } from '../../../common/problem.js';
import { StorageReader } from '../../../storage/reader.js';
import type { Closable } from '../../../storage/sqlite/files.js';
import { Trees } from '../../../storage/tree/trees.js';
import { setTimeExemption } from '../../contract/loading.js';
import { loadDocumentRule } from '../../dialects/registry.js';
import {
  type BlobReply,
  type CachedOutput,
  type JobReply,
  type JobRequest,
  type Jobs,
  type Output,
  OVERRUN_MEMORY_MS,
  type WorkerConfig,
} from '../jobs.js';
import type { Snapshot } from '../snapshot.js';
import { fetchBlobs, receiveBlobs } from './blob-client.js';
import { BufferedCache } from './buffered-cache.js';
import { Evaluator, type RuleObserver } from './evaluator.js';
import { Indexer } from './indexer.js';
import { KnownOverruns } from './known-overruns.js';
import { singleFile } from './single-file.js';
import { SnapshotRenderer } from './snapshot-renderer.js';
import { StoredTree } from './stored-tree.js';
import { startWarmUp } from './warm-up.js';
import { Watchdog } from './watchdog.js';

const MAX_REPLY_BYTES = 4 * MiB;

// Ctrl-C and service managers signal the whole group. The service decides when its workers stop.
process.on('SIGINT', () => {});
process.on('SIGTERM', () => {});
process.on('disconnect', () => process.exit());

const options = JSON.parse(process.argv[2] as string) as WorkerConfig;
const { limits, version } = options;
/** The first worker starts while the service is still making its databases, so the first job opens them. */
const storage = once(() => new StorageReader(options.storage, fetchBlobs));
let results: BufferedCache | undefined;
const watchdog = new Watchdog(limits);
setTimeExemption((load) => watchdog.exempt(load));
const indexer = new Indexer(watchdog, limits.renderBytes / 8);
const overruns = new KnownOverruns();
// A renderer remembers the rules that hit a limit, so it expires to give them another try.
const renderers = new LRUCache<string, SnapshotRenderer>({ max: 8, ttl: OVERRUN_MEMORY_MS });
/** A scratch store is open for one job at a time, since it may be deleted after any job. */
let scratch: Closable | undefined;

let runs: string[] = [];
let hasReadClock = false;

const observer: RuleObserver = {
  onRun: (rule) => void runs.push(rule),
  onClock() {
    hasReadClock = true;
  },
};
const shared = { limits, version, watchdog, observer, indexer };

function open(snapshot: Snapshot): SnapshotRenderer {
  const createRenderer = (trees: Trees, results?: BufferedCache): SnapshotRenderer => {
    const sources = new StoredTree(trees, snapshot.tree);
    const evaluator = new Evaluator({ ...shared, snapshot, sources, results, overruns });
    return new SnapshotRenderer(evaluator, watchdog);
  };
  if (snapshot.scratch) {
    const blobs = storage().openBlobs(snapshot.scratch);
    scratch = blobs;
    return createRenderer(new Trees(blobs));
  }
  results ??= new BufferedCache(storage().results);
  const opened = renderers.get(snapshot.id) ?? createRenderer(storage().trees, results);
  renderers.set(snapshot.id, opened, { noUpdateTTL: true });
  // A site keeps two renderers: for its live revision, and for a preview or a publish. More would only hold memory.
  const older = [...renderers.entries()].filter(([, { site }]) => site === snapshot.site).slice(2);
  for (const [id] of older) renderers.delete(id);
  return opened;
}

const jobs: Jobs = {
  async releaseMemory() {
    renderers.clear();
    releaseMemory();
  },
  detect: ({ snapshot }) => open(snapshot).detect(),
  inspect: ({ snapshot }) => open(snapshot).inspect(),
  findTheme: ({ snapshot }) => open(snapshot).findTheme(),
  addresses: ({ snapshot }) => open(snapshot).addresses(),
  indexes: ({ snapshot }) => open(snapshot).indexes(),
  async respond({ snapshot, path, knownHash }) {
    const response = await open(snapshot).respond(path);
    if (response.output?.kind === 'rendered' && response.output.hash === knownHash)
      response.output.body = Buffer.alloc(0);
    return response;
  },
  checkOutputs: ({ snapshot, names, withLinks }) => open(snapshot).checkOutputs(names, withLinks),
  findOutput: ({ snapshot, source }) => open(snapshot).findOutput(source),
  buildTarget: ({ snapshot }) => open(snapshot).buildTarget(),
  output: ({ snapshot, name }) => open(snapshot).output(name),
  existing: ({ snapshot, names }) => open(snapshot).existing(names),
  names: ({ snapshot }) => open(snapshot).names(),

  async outputs({ snapshot, names }) {
    const opened = open(snapshot);
    const outputs: (Output | CachedOutput)[] = [];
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
    const snapshot = { id: 'document', tree: sources.root, clock };
    watchdog.begin(name);
    const evaluator = new Evaluator({ ...shared, snapshot, sources });
    const { dialect, rule } = await loadDocumentRule(name);
    evaluator.dialect = dialect;
    const { body, diagnostics } = await evaluator.render(rule, { source: name, fragment });
    return { body, diagnostics };
  },
};

const stopWarmUp = options.warmUp
  ? startWarmUp((name, content) =>
      jobs.document({ name, content, fragment: false, clock: 0 }).finally(() => watchdog.idle()),
    )
  : undefined;

process.on('message', async (request: JobRequest | BlobReply) => {
  if ('blobRequest' in request) return receiveBlobs(request);
  await stopWarmUp?.();
  let reply: JobReply;
  runs = [];
  overruns.begin(request.overruns);
  watchdog.isTracing = request.isTraced === true;
  watchdog.begin();
  try {
    reply = { value: await jobs[request.name](request.input as never) };
  } catch (error) {
    reply = { problem: Problem.from(error).toData() };
  }
  watchdog.idle();
  scratch?.close();
  scratch = undefined;
  const cacheError = await results?.flush();
  process.send?.({ ...reply, runs, hasReadClock, overruns: overruns.found, cacheError });
});

process.send?.('started');
