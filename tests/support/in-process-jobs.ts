/**
 * Does a render worker's jobs in the test's own process. This is the only file of the in-process harness that imports
 * from `render/engine/`, and it mirrors the wiring in `render/engine/worker/main.ts`.
 */
import { Problem } from '#lazypress/common/problem';
import { loadDocumentRule } from '#lazypress/render/dialects/registry';
import { Engine } from '#lazypress/render/engine/engine';
import { JobClient } from '#lazypress/render/engine/job-client';
import { BufferedCache } from '#lazypress/render/engine/worker/buffered-cache';
import { Evaluator } from '#lazypress/render/engine/worker/evaluator';
import { Indexer } from '#lazypress/render/engine/worker/indexer';
import { singleFile } from '#lazypress/render/engine/worker/single-file';
import { SnapshotRenderer } from '#lazypress/render/engine/worker/snapshot-renderer';
import { StoredTree } from '#lazypress/render/engine/worker/stored-tree';
import { Trees } from '#lazypress/storage/tree/trees';

/** No watchdog can end a job here, so a script that runs away is told to stop after this long. */
const RUNAWAY_MS = 60_000;

/** The real job client and response cache, over a pool that has no processes. */
export function openEngine({ storage, limits, memoryBytes, log }) {
  const jobs = new JobClient(createPool(storage, limits), storage);
  return { jobs, engine: new Engine({ jobs, trees: storage.trees, memoryBytes, log }) };
}

function createPool(storage, limits) {
  const runs = new Map();
  let deadline = 0;
  let lastJob = Promise.resolve();
  const worker = createWorker(storage, limits, {
    onRun: (rule) => runs.set(rule, (runs.get(rule) ?? 0) + 1),
    onClock() {},
    begin() {},
    enter() {},
    leave() {},
    renew() {},
    totalMs: () => 0,
    isOverdue: () => performance.now() > deadline,
  });

  return {
    runs,
    workersPerSite: 1,
    /** Jobs run one at a time, as they do in a worker. */
    run(_site, name, input) {
      const job = lastJob.then(() => {
        deadline = performance.now() + RUNAWAY_MS;
        return worker(name, input);
      });
      lastJob = job.catch(() => {});
      return job;
    },
    close: () => lastJob,
  };
}

/** `timer` stands in for both the evaluator's observer and the watchdog. */
function createWorker(storage, limits, timer) {
  const results = new BufferedCache(storage.results);
  const shared = {
    limits,
    version: 'in-process',
    watchdog: timer,
    observer: timer,
    indexer: new Indexer(timer, limits.renderBytes / 8),
  };
  /** The renderer of each site's latest snapshot. */
  const latest = new Map();
  let scratch;

  function createRenderer(snapshot, trees, cache) {
    const sources = new StoredTree(trees, snapshot.tree);
    return new SnapshotRenderer(new Evaluator({ ...shared, snapshot, sources, results: cache }), timer);
  }

  function open(snapshot) {
    if (snapshot.scratch) {
      scratch = storage.openBlobs(snapshot.scratch);
      return createRenderer(snapshot, new Trees(scratch));
    }
    if (latest.get(snapshot.site)?.id !== snapshot.id)
      latest.set(snapshot.site, {
        id: snapshot.id,
        renderer: createRenderer(snapshot, storage.trees, results),
      });
    return latest.get(snapshot.site).renderer;
  }

  /** Any other job is the renderer's method of the same name, with no arguments. */
  const jobs = {
    respond: ({ snapshot, path }) => open(snapshot).respond(path),
    checkOutputs: ({ snapshot, names, withLinks }) => open(snapshot).checkOutputs(names, withLinks),
    findOutput: ({ snapshot, source }) => open(snapshot).findOutput(source),
    output: ({ snapshot, name }) => open(snapshot).output(name),
    existing: ({ snapshot, names }) => open(snapshot).existing(names),
    async outputs({ snapshot, names }) {
      const renderer = open(snapshot);
      const outputs = [];
      for (const name of names) outputs.push(await renderer.locate(name));
      return outputs;
    },
    async document({ name, content, fragment, clock }) {
      const sources = singleFile(name, content);
      const snapshot = { id: 'document', tree: sources.root, clock };
      const evaluator = new Evaluator({ ...shared, snapshot, sources });
      const { dialect, rule } = await loadDocumentRule(name);
      evaluator.dialect = dialect;
      return evaluator.render(rule, { source: name, fragment });
    },
  };

  return async (name, input) => {
    try {
      return await (jobs[name] ? jobs[name](input) : open(input.snapshot)[name]());
    } catch (error) {
      throw Problem.from(error);
    } finally {
      scratch?.close();
      scratch = undefined;
      await results.flush();
    }
  };
}
