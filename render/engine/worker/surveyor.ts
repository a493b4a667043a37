/**
 * Runs surveys. The last findings of each are kept, and brought up to date from the difference between their tree
 * and the new one. So an edit costs one fact; and if that is unchanged, so is the collected result.
 */
import { LRUCache } from 'lru-cache';

import type { Survey } from '../dialect.js';
import type { Evaluator } from './evaluator.js';
import { Findings } from './findings.js';
import type { Watchdog } from './watchdog.js';

interface Surveyed {
  tree: string;
  findings: Findings;
  result: unknown;
}

const OVERHEAD_BYTES = 1024;

export class Surveyor {
  readonly #watchdog: Watchdog;
  readonly #last: LRUCache<string, Surveyed>;

  /** `maxBytes` is of facts as JSON. A survey that is larger still is kept alone. */
  constructor(watchdog: Watchdog, maxBytes: number) {
    this.#watchdog = watchdog;
    this.#last = new LRUCache({
      maxSize: maxBytes,
      sizeCalculation: ({ findings }) => Math.min(findings.bytes + OVERHEAD_BYTES, maxBytes),
    });
  }

  async run<Options, Fact, Result>(
    evaluator: Evaluator,
    survey: Survey<Options, Fact, Result>,
    options: Options,
  ): Promise<Result> {
    const { trees, root } = evaluator.sources;
    const name = evaluator.taskOf(survey.name, options);
    let last = this.#last.get(name);
    // The last tree may have been collected since, and then the survey starts over.
    let changes = last && (await trees.changes(last.tree, root).catch(() => undefined));
    if (!changes) [last, changes] = [undefined, await trees.changes(undefined, root)];

    const findings = await (last?.findings ?? new Findings()).revised(
      changes.filter(({ path }) => survey.matches(path, options)),
      (path, file) => {
        this.#watchdog.begin(path);
        const read = (): Promise<Buffer> => trees.blobs.read(file.hash);
        return cachedFact(evaluator, evaluator.taskOf(survey.name, [path, name]), file.hash, () =>
          survey.fact({ path, size: file.size, read }, options, evaluator.limits),
        );
      },
    );
    this.#watchdog.begin();
    const result =
      findings === last?.findings ? last.result : survey.collect(findings.facts() as Fact[], options);
    this.#last.set(name, { tree: root, findings, result });
    return result as Result;
  }
}

/** As JSON. It is worked out once for a file's contents, whose hash is its key. */
async function cachedFact(
  { results, view }: Evaluator,
  task: string,
  key: string,
  work: () => Promise<unknown>,
): Promise<string> {
  const found = await results?.trace(task, key);
  const stored = found && (await results?.body(found.id));
  if (stored) return stored.toString();

  const json = JSON.stringify(await work());
  const body = Buffer.from(json);
  await results?.add({ site: view.site ?? '', task, key, reads: '', hash: '', diagnostics: [], body });
  return json;
}
