/**
 * Runs surveys. Facts are remembered for each node of the tree, so after an edit only the nodes on
 * the way to that file are visited; and if their facts are unchanged, so is the collected result.
 */
import { LRUCache } from 'lru-cache';
import { sha256 } from '../../../storage/blobs.js';
import type { FileEntry } from '../../../storage/tree.js';
import type { Survey } from '../dialect.js';
import type { Evaluator } from './evaluator.js';
import type { Watchdog } from './watchdog.js';

/** The facts below one node, with a hash of them all. */
interface Findings {
  hash: string;
  /** In path order. */
  facts: { path: string; fact: unknown }[];
  /** Roughly the memory that this node adds to what those below it take. */
  bytes: number;
  totalBytes: number;
}

interface Collected {
  result: unknown;
  bytes: number;
}

const POINTER_BYTES = 8;

export class Surveyor {
  readonly #watchdog: Watchdog;
  readonly #findings: LRUCache<string, Findings>;
  readonly #collected: LRUCache<string, Collected>;

  /** `maxBytes` is of facts as JSON. Whatever is being served stays alive through its view, however large. */
  constructor(watchdog: Watchdog, maxBytes: number) {
    const bound = { maxSize: maxBytes, sizeCalculation: ({ bytes }: { bytes: number }) => bytes + 200 };
    this.#watchdog = watchdog;
    this.#findings = new LRUCache<string, Findings>(bound);
    this.#collected = new LRUCache<string, Collected>({ ...bound, max: 8 });
  }

  async run<Options, Fact, Result>(
    evaluator: Evaluator,
    survey: Survey<Options, Fact, Result>,
    options: Options,
  ): Promise<Result> {
    const { sources, results, limits, view } = evaluator;
    const scope = sha256(`${evaluator.scope}\0${survey.name}\0${JSON.stringify(options)}`);

    const factOf = async (path: string, { hash, size }: FileEntry): Promise<string> => {
      const key = sha256(`${scope}\0${hash}\0${path}`);
      this.#watchdog.begin(path);
      const found = await results?.get(key);
      if (found) return found.body.toString();
      const file = { path, size, read: () => sources.trees.blobs.read(hash) };
      const json = JSON.stringify(await survey.fact(file, options, limits));
      await results?.add({
        site: view.site ?? '',
        task: '',
        key,
        reads: '',
        hash: '',
        diagnostics: [],
        body: Buffer.from(json),
      });
      return json;
    };

    const visit = async (hash: string, prefix: string): Promise<Findings> => {
      const name = scope + hash + prefix;
      const known = this.#findings.get(name);
      if (known) return known;
      const node = await sources.trees.node(hash);
      const below: Findings[] = [];
      const own: Findings['facts'] = [];
      let text = '';
      for (const shard of 'shards' in node ? node.shards : []) below.push(await visit(shard, prefix));
      for (const [child, entry] of 'entries' in node ? node.entries : []) {
        const path = prefix + child;
        if (entry.kind === 'folder') {
          below.push(await visit(entry.hash, `${path}/`));
        } else if (survey.matches(path, options)) {
          const json = await factOf(path, entry);
          own.push({ path, fact: JSON.parse(json) });
          text += `${path}\0${json}\0`;
        }
      }
      // What comes from below is in sorted runs already, which the sort only has to merge.
      const facts = own.concat(...below.map((each) => each.facts)).sort((a, b) => (a.path < b.path ? -1 : 1));
      const findings = {
        hash: sha256(text + below.map((each) => each.hash).join()),
        facts,
        bytes: text.length + facts.length * POINTER_BYTES,
        totalBytes: below.reduce((sum, each) => sum + each.totalBytes, text.length),
      };
      this.#findings.set(name, findings);
      return findings;
    };

    const root = await visit(sources.root, '');
    this.#watchdog.begin();
    let collected = this.#collected.get(scope + root.hash);
    if (!collected) {
      collected = {
        result: survey.collect(
          root.facts.map(({ fact }) => fact as Fact),
          options,
        ),
        bytes: root.totalBytes,
      };
      this.#collected.set(scope + root.hash, collected);
    }
    return collected.result as Result;
  }
}
