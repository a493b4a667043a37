/**
 * Runs rules for one view, and caches each result under the hash of what it read.
 *
 * What a rule will read is not known before it runs. So the cache also keeps, for each task (a rule
 * and its input), the lists of reads that earlier runs made. To look a task up, take each list, ask
 * this view for those values, hash them, and see whether a result has that key.
 */

import { sha256 } from '../../../storage/blobs.js';
import { enforce, exceeded, type Limits } from '../../../storage/limits.js';
import { type Diagnostic, Problem, uniqueDiagnostics } from '../../../storage/problem.js';
import type { Cached } from '../jobs.js';
import { type Rule, ruleNamed } from '../rule.js';
import type { View } from '../view.js';
import type { Results } from './results.js';
import type { Sources, TreeRead } from './sources.js';
import { type Read, type Setting, TrackedSite } from './tracked-site.js';

export interface Result {
  body: Buffer;
  hash: string;
  /** Its own, and those of the rules that it used. */
  diagnostics: Diagnostic[];
  /** Whether it was made just now, rather than found. */
  fresh: boolean;
}

/** What a read gives in this view, in brief, and what was reported on the way to it. */
type Weight = Pick<Result, 'hash' | 'diagnostics'>;

interface Derived<Value> extends Weight {
  value: Value;
}

const MAX_REMEMBERED = 100_000;

export interface Timer {
  /** Called each time that a rule has really run, even if it failed. */
  onRun(rule: string): void;
  isOverdue(): boolean;
}

export interface EvaluatorOptions {
  view: View;
  sources: Sources;
  limits: Limits;
  version: string;
  /** Absent when nothing is to be kept. */
  results?: Results;
  timer: Timer;
}

export class Evaluator {
  readonly view: View;
  readonly sources: Sources;
  readonly limits: Limits;
  readonly results: Results | undefined;
  /** Part of every key: results are shared by a site's revisions, and never between sites. */
  readonly scope: string;
  readonly timer: Timer;
  readonly #derived = new Map<Read, Promise<Derived<unknown>>>();
  readonly #weights = new Map<Read, Weight>();

  constructor({ view, sources, limits, version, results, timer }: EvaluatorOptions) {
    this.timer = timer;
    this.view = view;
    this.sources = sources;
    this.limits = limits;
    this.results = results;
    this.scope = `${version}\0${view.site ?? view.id}`;
  }

  render<Input>(rule: Rule<Input, string>, input: Input): Promise<Result> {
    return this.#evaluate(rule, input, (text) => text);
  }

  /** As `render`, but a result that is in the cache is left there, and only its key is given. */
  async locate<Input>(
    rule: Rule<Input, string>,
    input: Input,
  ): Promise<Result | Pick<Cached, 'key' | 'diagnostics'>> {
    const task = this.#taskOf(rule, input);
    const found = await this.#find(task, (key) => this.results?.peek(key));
    return found ?? this.#run(task, rule, input, (text) => text);
  }

  derive<Input, Value>(rule: Rule<Input, Value>, input: Input, name: Read): Promise<Derived<Value>> {
    let derived = this.#derived.get(name);
    if (!derived) {
      derived = this.#evaluate(rule, input, (value) => JSON.stringify({ value })).then(
        ({ body, hash, diagnostics }) => ({ value: JSON.parse(body.toString()).value, hash, diagnostics }),
        (error: unknown) => {
          if (!Problem.from(error).blamesSources) this.#derived.delete(name);
          throw error;
        },
      );
      remember(this.#derived, name, derived);
    }
    return derived as Promise<Derived<Value>>;
  }

  /** The cache key that these reads have in this view, and what the rules among them reported. */
  async weigh(task: string, reads: Iterable<Read>): Promise<{ key: string; inherited: Diagnostic[] }> {
    let text = task;
    let inherited: Diagnostic[] = [];
    for (const read of reads) {
      const { hash, diagnostics } =
        this.#weights.get(read) ?? remember(this.#weights, read, await this.#weighOne(read));
      text += `\0${read}\0${hash}`;
      if (diagnostics.length > 0) inherited = inherited.concat(diagnostics);
    }
    return { key: sha256(text), inherited };
  }

  async #evaluate<Input, Value>(
    rule: Rule<Input, Value>,
    input: Input,
    encode: (value: Value) => string,
  ): Promise<Result> {
    const task = this.#taskOf(rule, input);
    const found = await this.#find(task, (key) => this.results?.get(key));
    return found
      ? { body: found.body, hash: found.hash, diagnostics: found.diagnostics, fresh: false }
      : this.#run(task, rule, input, encode);
  }

  #taskOf<Input>(rule: Rule<Input, unknown>, input: Input): string {
    return sha256(`${this.scope}\0${rule.name}\0${JSON.stringify(input)}`);
  }

  async #find<Row extends Weight>(
    task: string,
    fetch: (key: string) => Promise<Row | undefined> | undefined,
  ): Promise<(Row & { key: string }) | undefined> {
    for (const reads of (await this.results?.readLists(task)) ?? []) {
      const { key, inherited } = await this.weigh(task, reads ? reads.split('\n') : []);
      const row = await fetch(key);
      if (row) return Object.assign(row, { key, diagnostics: together(inherited, row.diagnostics) });
    }
    return undefined;
  }

  async #run<Input, Value>(
    task: string,
    rule: Rule<Input, Value>,
    input: Input,
    encode: (value: Value) => string,
  ): Promise<Result> {
    const site = new TrackedSite(this);
    const text = await rule
      .run(site, input)
      .then(encode)
      .catch((error: unknown) => {
        // JavaScript's own limits are reached only by sources that are past ours, or nest without end.
        if (!(error instanceof RangeError)) throw error;
        throw /string length/.test(error.message)
          ? exceeded(this.limits, 'outputBytes')
          : new Problem('render-limit', error.message);
      })
      .finally(() => this.timer.onRun(rule.name));
    const body = Buffer.from(text);
    enforce(this.limits, 'outputBytes', body.length);
    const [hash, diagnostics] = [sha256(body), uniqueDiagnostics(site.diagnostics)];
    const { key, inherited } = await this.weigh(task, site.reads);
    await this.results?.add({
      site: this.view.site ?? '',
      task,
      key,
      reads: [...site.reads].join('\n'),
      body,
      hash,
      diagnostics,
    });
    return { body, hash, diagnostics: together(inherited, diagnostics), fresh: true };
  }

  async #weighOne(read: Read): Promise<Weight> {
    const cut = read.indexOf(' ');
    const [kind, subject] = [read.slice(0, cut), JSON.parse(read.slice(cut + 1))];
    if (kind === 'setting') return { hash: String(this.view[subject as Setting] ?? ''), diagnostics: [] };
    if (!kind.startsWith('='))
      return { hash: await this.sources.fingerprint(kind as TreeRead, subject), diagnostics: [] };

    const rule = ruleNamed(kind.slice(1));
    if (!rule) throw new Error(`the rule ${kind.slice(1)} must be defined when the worker starts`);
    try {
      return await this.derive(rule, subject, read);
    } catch (error) {
      // A failure counts as a value here, because the rule that asked may have caught it.
      const problem = Problem.from(error);
      if (!problem.blamesSources) throw problem;
      return { hash: problem.detail, diagnostics: [] };
    }
  }
}

const together = (inherited: Diagnostic[], own: Diagnostic[]): Diagnostic[] =>
  inherited.length > 0 ? uniqueDiagnostics([...inherited, ...own]) : own;

/** All of it can be worked out again, so a full memory simply starts over. */
function remember<Value>(memory: Map<Read, Value>, read: Read, value: Value): Value {
  if (memory.size >= MAX_REMEMBERED) memory.clear();
  memory.set(read, value);
  return value;
}
