/**
 * Runs rules for one snapshot, and caches each result under the hash of what the rule read. Reads are not
 * known before a run, so the cache keeps the lists of reads that each task (a rule and its input) made
 * earlier. A lookup fingerprints each list in this snapshot, and looks for a result with that key.
 *
 * A list of reads holds only up to its first read that has changed: what the task read after that, it may not read
 * now. So beyond that point a lookup runs no rule, and goes on only as far as cached results take it.
 */

import { hashJson, sha256 } from '../../../common/hash.js';
import { enforceLimit, type Limits } from '../../../common/limits.js';
import { type Diagnostic, Problem, uniqueDiagnostics } from '../../../common/problem.js';
import type { ResultSummary } from '../../../storage/result-cache.js';
import type { OutputRule } from '../../contract/dialect.js';
import type { MetadataIndex } from '../../contract/metadata-index.js';
import { findRule, type Rule } from '../../contract/rule.js';
import { declareUtf8 } from '../../text/declared-encoding.js';
import type { DependencyTree } from '../dependencies.js';
import type { Snapshot } from '../snapshot.js';
import type { BufferedCache } from './buffered-cache.js';
import { type Fingerprint, toFingerprint } from './fingerprint.js';
import type { Indexer, IndexResult } from './indexer.js';
import type { KnownOverruns } from './known-overruns.js';
import { Memo } from './memo.js';
import { toPageProblem } from './page-problem.js';
import { ReadSummary } from './read-summary.js';
import { TrackedRoutingContext } from './routing-context.js';
import { fingerprintSource } from './source-fingerprint.js';
import type { StoredTree } from './stored-tree.js';
import { type Derived, isPastCeiling, type Read, TrackedContext } from './tracked-context.js';
import type { Span, Watchdog } from './watchdog.js';

export interface RuleResult {
  body: Buffer;
  hash: string;
  /** The rule's own diagnostics, and those of the rules that it used. */
  diagnostics: Diagnostic[];
  /** True if the rule ran, and false for a cached result. */
  fresh: boolean;
  dependencies: DependencyTree;
}

type Found = ResultSummary & Fingerprint;

const LABEL_LENGTH = 64;
const HASH_LENGTH = 64;

export interface RuleObserver {
  /** Called each time that a rule has really run, even if it failed. */
  onRun(rule: string): void;
  /** Called when a result is found to depend on the time. */
  onClock(): void;
}

export interface EvaluatorOptions {
  snapshot: Snapshot;
  sources: StoredTree;
  limits: Limits;
  version: string;
  /** Absent when results are not to be cached. */
  results?: BufferedCache;
  /** Absent when the snapshot's id does not tell it from others. */
  overruns?: KnownOverruns;
  watchdog: Watchdog;
  observer: RuleObserver;
  indexer: Indexer;
}

export class Evaluator {
  readonly snapshot: Snapshot;
  readonly sources: StoredTree;
  readonly limits: Limits;
  readonly results: BufferedCache | undefined;
  readonly overruns: KnownOverruns | undefined;
  readonly watchdog: Watchdog;
  readonly observer: RuleObserver;
  /** True once a rule or an index has had to do without something that hit a limit. */
  hasMetLimit = false;
  /** The name of the snapshot's dialect. It is empty until the dialect has been detected. */
  dialect = '';
  /**
   * A prefix of every task id: results are shared between a site's revisions, and never between sites.
   * It includes the limits that can change a result without failing it.
   */
  readonly #scope: string;
  readonly #indexer: Indexer;
  readonly #indexes = new Map<string, IndexResult<unknown>>();
  readonly #derived: Memo<Promise<Derived<unknown>>>;
  readonly #fingerprints: Memo<Fingerprint>;
  /** The values and the cached results of the rules that gather many pages, which are costly to check again. */
  readonly #aggregates: Memo<Promise<Derived<unknown>>>;
  readonly #aggregateResults = new Map<string, Found>();

  constructor(options: EvaluatorOptions) {
    const { snapshot, sources, limits, version, results, indexer } = options;
    this.#derived = new Memo(limits.renderBytes / 32);
    this.#fingerprints = new Memo(limits.renderBytes / 32);
    this.#aggregates = new Memo(limits.renderBytes / 4);
    this.#indexer = indexer;
    this.overruns = options.overruns;
    this.watchdog = options.watchdog;
    this.observer = options.observer;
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
    return (await this.#find(task, rule, true)) ?? this.#run(task, rule, input, encodeOutput);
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
    const known = this.#indexes.get(key);
    if (known) return known as IndexResult<Result>;
    // An error that the indexer lets through is the service's, and must not be blamed on the page that asked.
    const built = await this.#indexer
      .run(this, index, options)
      .catch((error) => Promise.reject(Problem.from(error)));
    this.#indexes.set(key, built);
    this.hasMetLimit ||= built.hasMetLimit;
    return built;
  }

  /** Sums up the reads of a run that has ended. */
  async summarize(reads: TrackedContext['reads']): Promise<ReadSummary> {
    const summary = new ReadSummary();
    for (const [read, given] of reads) {
      if (isRuleRead(read)) summary.addCheckpoint();
      const fingerprint =
        given ?? this.#fingerprints.get(read) ?? (await this.#fingerprint(read, true)) ?? UNKNOWN;
      summary.add(read, fingerprint);
    }
    return summary;
  }

  /** Sums up a stored result's reads as they are now. Undefined if one of them cannot be known, and so has changed. */
  async #summarizeStored(
    stored: ResultSummary,
    span: Span,
    mayRun: boolean,
  ): Promise<ReadSummary | undefined> {
    const summary = new ReadSummary();
    let isStillRead = mayRun;
    for (const read of stored.reads ? stored.reads.split('\n') : []) {
      if (isRuleRead(read) && (!summary.addCheckpoint(stored.key) || isPastCeiling(this, span)))
        isStillRead = false;
      const fingerprint = this.#fingerprints.get(read) ?? (await this.#fingerprint(read, isStillRead));
      if (!fingerprint) return undefined;
      summary.add(read, fingerprint);
    }
    return summary;
  }

  #memoFor({ isAggregate }: Rule<never, unknown>): Memo<Promise<Derived<unknown>>> {
    return isAggregate ? this.#aggregates : this.#derived;
  }

  async #compute<Input, Value>(rule: Rule<Input, Value>, input: Input): Promise<Derived<Value>> {
    // The JSON of a fresh result is kept, so that it need not be decoded from its bytes again.
    let json: string | undefined;
    const { body, hash, diagnostics, dependencies } = await this.#evaluate(rule, input, (value) => {
      json = JSON.stringify({ value });
      return json;
    });
    this.#memoFor(rule).charge(body.length);
    return {
      value: JSON.parse(json ?? body.toString()).value,
      fingerprint: { hash, diagnostics, dependencies },
    };
  }

  async #runQuery<Input, Value>(query: Rule<Input, Value>, input: Input): Promise<Derived<Value>> {
    const context = new TrackedRoutingContext(this);
    const value = await query.run(context, input).catch((error: unknown) => {
      throw this.#explain(error, context);
    });
    return { value, fingerprint: toFingerprint(hashJson(value), await context.dependencies()) };
  }

  async #evaluate<Input, Value>(
    rule: Rule<Input, Value>,
    input: Input,
    encode: (value: Value) => string | Buffer,
  ): Promise<RuleResult> {
    const task = this.taskId(rule.name, input);
    const found = await this.#find(task, rule, true);
    const body = found && (await this.results?.body(found.id));
    if (!body) return this.#run(task, rule, input, encode);
    const { hash, diagnostics, dependencies } = found;
    return { body, hash, diagnostics, dependencies, fresh: false };
  }

  /** A task's cached result. If `mayRun` is false, no rule is run to find it. */
  async #find(
    task: string,
    { isAggregate }: Rule<never, unknown>,
    mayRun: boolean,
  ): Promise<Found | undefined> {
    if (!isAggregate) return this.#searchCache(task, mayRun);
    const found = this.#aggregateResults.get(task) ?? (await this.#searchCache(task, mayRun));
    if (found) this.#aggregateResults.set(task, found);
    return found;
  }

  async #searchCache(task: string, mayRun: boolean): Promise<Found | undefined> {
    const candidates = await this.results?.summaries(task);
    if (!candidates?.length) return undefined;
    const span = this.watchdog.enter();
    try {
      for (const newest of candidates) {
        const now = await this.#summarizeStored(newest, span, mayRun);
        if (!now) continue;
        const { key } = now;
        const found = key === newest.key ? newest : await this.results?.summary(task, key);
        if (!found) continue;
        const diagnostics = mergeDiagnostics(now.inherited, found.diagnostics);
        return Object.assign(found, { dependencies: now.dependencies, diagnostics });
      }
      return undefined;
    } finally {
      this.watchdog.leave(span);
    }
  }

  /** Runs a rule in a span of its own, unless it has just run out of time or memory. */
  async #run<Input, Value>(
    task: string,
    rule: Rule<Input, Value>,
    input: Input,
    encode: (value: Value) => string | Buffer,
  ): Promise<RuleResult> {
    const name = this.overruns ? task.slice(-HASH_LENGTH) + this.snapshot.id : '';
    const overrun = this.overruns?.get(name);
    if (overrun) throw overrun;
    this.results?.endReads();
    const span = this.watchdog.enter(name);
    const context = new TrackedContext(this, span);
    let encoded: string | Buffer;
    try {
      encoded = encode(await rule.run(context, input));
    } catch (error) {
      const problem = this.#explain(error, context);
      // A limit that is hit quickly is cheaper to hit again than to remember.
      const wasCostly = this.watchdog.totalMs(span) > this.limits.renderMs / 2;
      if (problem.code === 'render-limit' && wasCostly) this.overruns?.add(name, problem.toData());
      throw problem;
    } finally {
      this.watchdog.leave(span);
      // A rule that dialects share is counted under the dialect that it ran for.
      this.observer.onRun(rule.name.replace(/^site(?=\/)/, this.dialect));
    }
    if (context.failure) throw context.failure;
    return this.#store(task, rule, context, encoded);
  }

  /** An error of the service comes before whatever a rule has made of it. */
  #explain(error: unknown, { failure }: TrackedContext): Problem {
    return failure ? Problem.from(failure) : toPageProblem(error, this.limits);
  }

  async #store(
    task: string,
    rule: Rule<never, unknown>,
    context: TrackedContext,
    encoded: string | Buffer,
  ): Promise<RuleResult> {
    const body = typeof encoded === 'string' ? Buffer.from(encoded) : encoded;
    enforceLimit(this.limits, 'outputBytes', body.length);
    const hash = sha256(body);
    const diagnostics = uniqueDiagnostics(context.diagnostics);
    const { key, inherited, dependencies } = await this.summarize(context.reads);
    this.hasMetLimit ||= !context.isCacheable;
    if (context.isCacheable) {
      const site = this.snapshot.site ?? '';
      const reads = [...context.reads.keys()].join('\n');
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

  /** A read's fingerprint. Undefined if it cannot be known, or only by running a rule when `mayRun` is false. */
  async #fingerprint(read: Read, mayRun: boolean): Promise<Fingerprint | undefined> {
    const cut = read.indexOf(' ');
    const kind = read.slice(0, cut);
    const subject = JSON.parse(read.slice(cut + 1));
    const fingerprint = await (isRuleRead(read) || isQueryRead(read)
      ? this.#fingerprintRule(findRule(kind.slice(1)), subject, read, mayRun)
      : fingerprintSource(this, kind, subject));
    return fingerprint && this.#fingerprints.remember(read, fingerprint);
  }

  async #fingerprintRule(
    rule: Rule<unknown, unknown> | undefined,
    input: unknown,
    read: Read,
    mayRun: boolean,
  ): Promise<Fingerprint | undefined> {
    // This worker has not loaded the rule's module yet.
    if (!rule) return undefined;
    try {
      if (!rule.isQuery && !this.#memoFor(rule).has(read)) {
        // Only the hash is needed, so a cached rule's body is not read.
        const found = await this.#find(this.taskId(rule.name, input), rule, mayRun);
        if (found)
          return { hash: found.hash, diagnostics: found.diagnostics, dependencies: found.dependencies };
        if (!mayRun) return undefined;
      }
      return (await this.derive(rule, input, read)).fingerprint;
    } catch (error) {
      // The rule that asked may have caught an error in the sources. After any other error, it must run again.
      const { isUserError, code, detail } = Problem.from(error);
      return isUserError && code !== 'render-limit' ? toFingerprint(detail, 'unknown') : undefined;
    }
  }
}

const UNKNOWN = toFingerprint('unknown', 'unknown');

const isRuleRead = (read: Read): boolean => read.startsWith('=');
const isQueryRead = (read: Read): boolean => read.startsWith('?');

const mergeDiagnostics = (inherited: Diagnostic[], own: Diagnostic[]): Diagnostic[] =>
  inherited.length > 0 ? uniqueDiagnostics([...inherited, ...own]) : own;

const encodeOutput = (output: string | Buffer): string | Buffer =>
  typeof output === 'string' ? declareUtf8(output) : output;
