/**
 * Runs rules for one view, and caches each result under the hash of what it read.
 *
 * What a rule will read is not known before it runs. So the cache also keeps, for each task (a rule
 * and its input), the lists of reads that earlier runs made. To look a task up, take each list, ask
 * this view for those values, hash them, and see whether a result has that key.
 */
import { LRUCache } from 'lru-cache';
import { sha256 } from '../../../storage/blobs.js';
import { enforce, type Limits } from '../../../storage/limits.js';
import { type Diagnostic, Problem, uniqueDiagnostics } from '../../../storage/problem.js';
import { type Rule, ruleNamed } from '../rule.js';
import type { View } from '../view.js';
import type { Results } from './results.js';
import type { Sources } from './sources.js';
import { type Read, TrackedSite } from './tracked-site.js';

export interface Result {
  body: Buffer;
  hash: string;
  /** Its own, and those of the rules that it used. */
  diagnostics: Diagnostic[];
  /** Whether it was made just now, rather than found. */
  fresh: boolean;
}

interface Derived<Value> extends Pick<Result, 'hash' | 'diagnostics'> {
  value: Value;
}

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
  readonly #derived = new LRUCache<string, Promise<Derived<unknown>>>({ max: 50_000 });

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

  derive<Input, Value>(rule: Rule<Input, Value>, input: Input): Promise<Derived<Value>> {
    const name = `${rule.name}\0${JSON.stringify(input)}`;
    let derived = this.#derived.get(name);
    if (!derived) {
      derived = this.#evaluate(rule, input, (value) => JSON.stringify({ value })).then(
        ({ body, hash, diagnostics }) => ({ value: JSON.parse(body.toString()).value, hash, diagnostics }),
        (error: unknown) => {
          if (!Problem.from(error).blamesSources) this.#derived.delete(name);
          throw error;
        },
      );
      this.#derived.set(name, derived);
    }
    return derived as Promise<Derived<Value>>;
  }

  /** The cache key that these reads have in this view, and what the rules among them reported. */
  async weigh(task: string, reads: string): Promise<{ key: string; inherited: Diagnostic[] }> {
    const parts = [task, reads];
    let inherited: Diagnostic[] = [];
    for (const read of JSON.parse(reads) as Read[]) {
      if (read[0] === 'derive') {
        const { hash, diagnostics } = await this.#rederive(read[1], read[2]);
        parts.push(hash);
        if (diagnostics.length > 0) inherited = inherited.concat(diagnostics);
      } else if (read[0] === 'setting') {
        parts.push(String(this.view[read[1]] ?? ''));
      } else {
        parts.push(await this.sources.fingerprint(read[0], read[1]));
      }
    }
    return { key: sha256(parts.join('\0')), inherited };
  }

  async #evaluate<Input, Value>(
    rule: Rule<Input, Value>,
    input: Input,
    encode: (value: Value) => string,
  ): Promise<Result> {
    const task = sha256(`${this.scope}\0${rule.name}\0${JSON.stringify(input)}`);
    for (const reads of (await this.results?.readLists(task)) ?? []) {
      const { key, inherited } = await this.weigh(task, reads);
      const found = await this.results?.get(key);
      if (found)
        return {
          ...found,
          diagnostics: uniqueDiagnostics([...inherited, ...found.diagnostics]),
          fresh: false,
        };
    }

    const site = new TrackedSite(this);
    const text = encode(await rule.run(site, input).finally(() => this.timer.onRun(rule.name)));
    enforce(this.limits, 'outputBytes', Buffer.byteLength(text));
    const body = Buffer.from(text);
    const made = { body, hash: sha256(body), diagnostics: uniqueDiagnostics(site.diagnostics) };
    const { reads } = site;
    const { key, inherited } = await this.weigh(task, reads);
    await this.results?.add({ ...made, site: this.view.site ?? '', task, key, reads });
    return { ...made, diagnostics: uniqueDiagnostics([...inherited, ...made.diagnostics]), fresh: true };
  }

  /** A failure counts as a value here, because the rule that asked may have caught it. */
  async #rederive(name: string, input: unknown): Promise<Pick<Result, 'hash' | 'diagnostics'>> {
    const rule = ruleNamed(name);
    if (!rule) throw new Error(`the rule ${name} must be defined when the worker starts`);
    try {
      return await this.derive(rule, input);
    } catch (error) {
      const problem = Problem.from(error);
      if (!problem.blamesSources) throw problem;
      return { hash: problem.detail, diagnostics: [] };
    }
  }
}
