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
import type { Trace } from '../../../storage/store.js';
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

const MAX_REMEMBERED = 20_000;
const LABEL_LENGTH = 64;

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
  /** Part of every task: results are shared by a site's revisions, and never between sites. */
  readonly #scope: string;
  readonly timer: Timer;
  readonly #derived = new Map<Read, Promise<Derived<unknown>>>();
  readonly #weights = new Map<Read, Weight>();

  constructor({ view, sources, limits, version, results, timer }: EvaluatorOptions) {
    this.timer = timer;
    this.view = view;
    this.sources = sources;
    this.limits = limits;
    this.results = results;
    this.#scope = sha256(`${version}\0${view.site ?? view.id}`);
  }

  render<Input>(rule: Rule<Input, string>, input: Input): Promise<Result> {
    return this.#evaluate(rule, input, (text) => text);
  }

  /** As `render`, but a result that is in the cache is left there. */
  async locate<Input>(rule: Rule<Input, string>, input: Input): Promise<Result | Trace> {
    const task = this.taskOf(rule.name, input);
    return (await this.#find(task)) ?? this.#run(task, rule, input, (text) => text);
  }

  /**
   * A hash, after a label. The label puts the tasks of neighbouring pages side by side in the cache's index,
   * so that a pass over a large site reads and writes each part of it once, and not at random.
   */
  taskOf(name: string, input: unknown): string {
    const text = name + JSON.stringify(input);
    return this.#scope.slice(0, 8) + text.slice(0, LABEL_LENGTH) + sha256(this.#scope + text);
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
  async weigh(reads: Iterable<Read>): Promise<{ key: string; inherited: Diagnostic[] }> {
    let text = '';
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
    const task = this.taskOf(rule.name, input);
    const found = await this.#find(task);
    const body = found && (await this.results?.body(found.id));
    return body
      ? { body, hash: found.hash, diagnostics: found.diagnostics, fresh: false }
      : this.#run(task, rule, input, encode);
  }

  async #find(task: string): Promise<Trace | undefined> {
    for (const newest of (await this.results?.traces(task)) ?? []) {
      const { key, inherited } = await this.weigh(newest.reads ? newest.reads.split('\n') : []);
      const found = key === newest.key ? newest : await this.results?.trace(task, key);
      if (found) return Object.assign(found, { diagnostics: together(inherited, found.diagnostics) });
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
    const { key, inherited } = await this.weigh(site.reads);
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
      // Weighing needs no value, so one that is in the cache stays there.
      const found = this.#derived.has(read) ? undefined : await this.#find(this.taskOf(rule.name, subject));
      const { hash, diagnostics } = found ?? (await this.derive(rule, subject, read));
      return { hash, diagnostics };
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
