/**
 * Runs rules for one snapshot, and caches each result under the hash of what the rule read. Reads are not
 * known before a run, so the cache keeps the lists of reads that each task (a rule and its input) made
 * earlier. A lookup fingerprints each list in this snapshot, and looks for a result with that key.
 */

import { hashJson, sha256 } from '../../../common/hash.js';
import { enforceLimit, type Limits, limitError } from '../../../common/limits.js';
import { type Diagnostic, Problem, uniqueDiagnostics } from '../../../common/problem.js';
import type { ResultSummary } from '../../../storage/result-cache.js';
import type { OutputRule } from '../../contract/dialect.js';
import type { MetadataIndex } from '../../contract/metadata-index.js';
import { findRule, type Rule } from '../../contract/rule.js';
import { declareUtf8 } from '../../text/declared-encoding.js';
import type { DependencyTree } from '../dependencies.js';
import type { Snapshot } from '../snapshot.js';
import type { BufferedCache } from './buffered-cache.js';
import type { Indexer, IndexResult } from './indexer.js';
import { Memo } from './memo.js';
import { TrackedRoutingContext } from './routing-context.js';
import type { StoredTree, TreeRead } from './stored-tree.js';
import { askClock, type Read, type Setting, TrackedContext } from './tracked-context.js';

export interface RuleResult {
  body: Buffer;
  hash: string;
  /** The rule's own diagnostics, and those of the rules that it used. */
  diagnostics: Diagnostic[];
  /** True if the rule ran, and false for a cached result. */
  fresh: boolean;
  dependencies: DependencyTree;
}

/** The hash of a dependency's current value, with its diagnostics. */
type Fingerprint = Pick<RuleResult, 'hash' | 'diagnostics' | 'dependencies'>;
type Found = ResultSummary & Fingerprint;

interface Derived<Value> extends Fingerprint {
  value: Value;
}

const LABEL_LENGTH = 64;
const NO_DEPENDENCIES: DependencyTree = [];

export interface RuleTimer {
  /** Called each time that a rule has really run, even if it failed. */
  onRun(rule: string): void;
  /** Called when a result is found to depend on the time. */
  onClock(): void;
  /** Starts the deadline again. */
  restart(): void;
  isOverdue(): boolean;
}

export interface EvaluatorOptions {
  snapshot: Snapshot;
  sources: StoredTree;
  limits: Limits;
  version: string;
  /** Absent when results are not to be cached. */
  results?: BufferedCache;
  timer: RuleTimer;
  indexer: Indexer;
}

export class Evaluator {
  readonly snapshot: Snapshot;
  readonly sources: StoredTree;
  readonly limits: Limits;
  readonly results: BufferedCache | undefined;
  /** The name of the snapshot's dialect. It is empty until the dialect has been detected. */
  dialect = '';
  /**
   * A prefix of every task id: results are shared between a site's revisions, and never between sites.
   * It includes the limits that can change a result without failing it.
   */
  readonly #scope: string;
  readonly timer: RuleTimer;
  readonly #indexer: Indexer;
  readonly #indexes = new Map<string, IndexResult<unknown>>();
  readonly #derived: Memo<Promise<Derived<unknown>>>;
  readonly #fingerprints: Memo<Fingerprint>;
  /** The values and the cached results of the rules that gather many pages, which are costly to check again. */
  readonly #aggregates: Memo<Promise<Derived<unknown>>>;
  readonly #aggregateResults = new Map<string, Found>();

  constructor({ snapshot, sources, limits, version, results, timer, indexer }: EvaluatorOptions) {
    this.#derived = new Memo(limits.renderBytes / 32);
    this.#fingerprints = new Memo(limits.renderBytes / 32);
    this.#aggregates = new Memo(limits.renderBytes / 4);
    this.#indexer = indexer;
    this.timer = timer;
    this.snapshot = snapshot;
    this.sources = sources;
    this.limits = limits;
    this.results = results;
    const limitValues = `${limits.pageBytes} ${limits.includeDepth} ${limits.imagePixels}`;
    this.#scope = sha256(`${version}\0${limitValues}\0${snapshot.site ?? snapshot.id}`);
  }

  render<Input>(rule: OutputRule<Input>, input: Input): Promise<RuleResult> {
    return this.#evaluate(rule, input, encodeOutput);
  }

  /** Like `render`, but a cached result is returned without its body. */
  async locate<Input>(rule: OutputRule<Input>, input: Input): Promise<RuleResult | ResultSummary> {
    const task = this.taskId(rule.name, input);
    return (await this.#find(task, rule)) ?? this.#run(task, rule, input, encodeOutput);
  }

  /**
   * The id of a rule and its input: a readable prefix, then a hash. The prefix keeps neighbouring pages
   * together in SQLite's index, so that a pass over a large site reads it in order.
   */
  taskId(name: string, input: unknown): string {
    const text = name + JSON.stringify(input);
    return this.#scope.slice(0, 8) + text.slice(0, LABEL_LENGTH) + sha256(this.#scope + this.dialect + text);
  }

  derive<Input, Value>(rule: Rule<Input, Value>, input: Input, read: Read): Promise<Derived<Value>> {
    const memo = this.#memoFor(rule);
    const known = memo.get(read);
    if (known) return known as Promise<Derived<Value>>;
    const running = rule.isQuery ? this.#runQuery(rule, input) : this.#compute(rule, input);
    const derived = running.catch((error: unknown) => {
      if (!Problem.from(error).isUserError) memo.delete(read);
      throw error;
    });
    memo.remember(read, derived);
    return derived;
  }

  async index<Options, Metadata, Result>(
    index: MetadataIndex<Options, Metadata, Result>,
    options: Options,
  ): Promise<IndexResult<Result>> {
    const key = index.name + hashJson(options);
    if (!this.#indexes.has(key)) this.#indexes.set(key, await this.#indexer.run(this, index, options));
    return this.#indexes.get(key) as IndexResult<Result>;
  }

  /** The cache key for these reads in this snapshot, and the diagnostics of the rules among them. */
  async computeCacheKey(
    reads: Iterable<Read>,
  ): Promise<{ key: string; inherited: Diagnostic[]; dependencies: DependencyTree }> {
    const dependencyTrees: DependencyTree[] = [];
    let text = '';
    let inherited: Diagnostic[] = [];
    for (const read of reads) {
      const { hash, diagnostics, dependencies } =
        this.#fingerprints.get(read) ?? this.#fingerprints.remember(read, await this.#fingerprint(read));
      if (dependencies !== NO_DEPENDENCIES) dependencyTrees.push(dependencies);
      text += `\0${read}\0${hash}`;
      if (diagnostics.length > 0) inherited = inherited.concat(diagnostics);
    }
    return { key: sha256(text), inherited, dependencies: dependencyTrees };
  }

  #memoFor({ isAggregate }: Rule<never, unknown>): Memo<Promise<Derived<unknown>>> {
    return isAggregate ? this.#aggregates : this.#derived;
  }

  async #compute<Input, Value>(rule: Rule<Input, Value>, input: Input): Promise<Derived<Value>> {
    const { body, hash, diagnostics, dependencies } = await this.#evaluate(rule, input, (value) =>
      JSON.stringify({ value }),
    );
    this.#memoFor(rule).charge(body.length);
    return { value: JSON.parse(body.toString()).value, hash, diagnostics, dependencies };
  }

  async #runQuery<Input, Value>(query: Rule<Input, Value>, input: Input): Promise<Derived<Value>> {
    const context = new TrackedRoutingContext(this);
    const value = await query.run(context, input);
    return { value, hash: hashJson(value), diagnostics: [], dependencies: await context.dependencies() };
  }

  async #evaluate<Input, Value>(
    rule: Rule<Input, Value>,
    input: Input,
    encode: (value: Value) => string | Buffer,
  ): Promise<RuleResult> {
    const task = this.taskId(rule.name, input);
    const found = await this.#find(task, rule);
    const body = found && (await this.results?.body(found.id));
    if (!body) return this.#run(task, rule, input, encode);
    const { hash, diagnostics, dependencies } = found;
    return { body, hash, diagnostics, dependencies, fresh: false };
  }

  async #find(task: string, { isAggregate }: Rule<never, unknown>): Promise<Found | undefined> {
    if (!isAggregate) return this.#searchCache(task);
    const found = this.#aggregateResults.get(task) ?? (await this.#searchCache(task));
    if (found) this.#aggregateResults.set(task, found);
    this.timer.restart();
    return found;
  }

  async #searchCache(task: string): Promise<Found | undefined> {
    for (const newest of (await this.results?.summaries(task)) ?? []) {
      const reads = newest.reads ? newest.reads.split('\n') : [];
      const { key, inherited, dependencies } = await this.computeCacheKey(reads);
      const found = key === newest.key ? newest : await this.results?.summary(task, key);
      if (!found) continue;
      const diagnostics = mergeDiagnostics(inherited, found.diagnostics);
      return Object.assign(found, { dependencies, diagnostics });
    }
    return undefined;
  }

  async #run<Input, Value>(
    task: string,
    rule: Rule<Input, Value>,
    input: Input,
    encode: (value: Value) => string | Buffer,
  ): Promise<RuleResult> {
    this.results?.endReads();
    const context = new TrackedContext(this);
    const encoded = await rule
      .run(context, input)
      .then(encode)
      .catch((error: unknown) => {
        // A RangeError is a string that is too long or a stack overflow, so it is reported as a limit.
        if (!(error instanceof RangeError)) throw error;
        throw /string length/.test(error.message)
          ? limitError(this.limits, 'outputBytes')
          : new Problem('render-limit', error.message);
      })
      .finally(() => {
        // A rule that dialects share is counted under the dialect that it ran for.
        this.timer.onRun(rule.name.replace(/^site(?=\/)/, this.dialect));
        if (context.failure) throw context.failure;
      });
    const body = typeof encoded === 'string' ? Buffer.from(encoded) : encoded;
    enforceLimit(this.limits, 'outputBytes', body.length);
    const hash = sha256(body);
    const diagnostics = uniqueDiagnostics(context.diagnostics);
    const { key, inherited, dependencies } = await this.computeCacheKey(context.reads);
    if (context.isCacheable) {
      const site = this.snapshot.site ?? '';
      const reads = [...context.reads].join('\n');
      await this.results?.add({ site, task, key, reads, body, hash, diagnostics }, rule.isAggregate);
    }
    return {
      body,
      hash,
      diagnostics: mergeDiagnostics(inherited, diagnostics),
      dependencies: context.isCacheable ? dependencies : 'unknown',
      fresh: true,
    };
  }

  async #fingerprint(read: Read): Promise<Fingerprint> {
    const cut = read.indexOf(' ');
    const kind = read.slice(0, cut);
    const subject = JSON.parse(read.slice(cut + 1));
    if (kind === 'passed') {
      return askClock(this, subject)
        ? toFingerprint('true', { from: subject, until: Infinity })
        : toFingerprint('false', { from: -Infinity, until: subject });
    }
    if (kind === 'setting' && subject === 'clock') {
      const { clock } = this.snapshot;
      this.timer.onClock();
      return toFingerprint(String(clock), { from: clock, until: clock + 1 });
    }
    if (kind === 'setting') return toFingerprint(JSON.stringify(this.snapshot[subject as Setting] ?? ''));
    if (!kind.startsWith('=')) {
      const hash = await this.sources.fingerprint(kind as TreeRead, subject);
      return toFingerprint(hash, kind === 'read' || kind === 'size' ? { file: subject } : NO_DEPENDENCIES);
    }

    const rule = findRule(kind.slice(1));
    // This worker has not loaded the rule's module yet, so the result that used the rule counts as changed.
    if (!rule) return toFingerprint('not loaded', 'unknown');
    try {
      // Only the hash is needed, so a cached rule's body is not read.
      const found =
        rule.isQuery || this.#memoFor(rule).has(read)
          ? undefined
          : await this.#find(this.taskId(rule.name, subject), rule);
      const { hash, diagnostics, dependencies } = found ?? (await this.derive(rule, subject, read));
      return { hash, diagnostics, dependencies };
    } catch (error) {
      // A failure counts as a value here, because the rule that asked may have caught it.
      const problem = Problem.from(error);
      if (!problem.isUserError) throw problem;
      return toFingerprint(problem.detail, 'unknown');
    }
  }
}

function toFingerprint(hash: string, dependencies = NO_DEPENDENCIES): Fingerprint {
  return { hash, diagnostics: [], dependencies };
}

const mergeDiagnostics = (inherited: Diagnostic[], own: Diagnostic[]): Diagnostic[] =>
  inherited.length > 0 ? uniqueDiagnostics([...inherited, ...own]) : own;

const encodeOutput = (output: string | Buffer): string | Buffer =>
  typeof output === 'string' ? declareUtf8(output) : output;
