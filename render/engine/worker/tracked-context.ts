import { type Limits, limitError } from '../../../common/limits.js';
import { type Diagnostic, Problem } from '../../../common/problem.js';
import type { RenderContext, Repository, Rule } from '../../contract/rule.js';
import type { SourceTree } from '../../contract/source-tree.js';
import type { Snapshot } from '../snapshot.js';
import { type Fingerprint, toFingerprint } from './fingerprint.js';
import type { StoredTree, TreeRead } from './stored-tree.js';
import type { Span, Watchdog } from './watchdog.js';

export type Setting = 'baseUrl' | 'address' | 'repository' | 'clock';

/**
 * A dependency of a rule, without its value: one line of the form `<kind> <JSON>`. The kind is a
 * `SourceTree` method, `setting`, `passed` for a question to the clock, `=` and a rule's name, or `?` and a query's.
 */
export type Read = string;

export interface Derived<Value> {
  value: Value;
  fingerprint: Fingerprint;
}

/** A rule may take this many times the limit on time, together with all the rules that it asks for. */
const CEILING_FACTOR = 5;

/** What a tracked context needs from the evaluator that runs its rule. */
export interface ContextHost {
  readonly snapshot: Snapshot;
  readonly sources: StoredTree;
  readonly limits: Limits;
  readonly dialect: string;
  readonly watchdog: Watchdog;
  readonly observer: { onClock(): void };
  derive<Input, Value>(rule: Rule<Input, Value>, input: Input, read: Read): Promise<Derived<Value>>;
}

const encodeRead = (
  kind: TreeRead | 'setting' | 'passed' | `${'=' | '?'}${string}`,
  subject: unknown,
): Read => `${kind} ${JSON.stringify(subject)}`;

/** Whether a time has passed. Only a false result can change later, so only that is reported as a use of the clock. */
export function askClock({ snapshot, observer }: ContextHost, time: number): boolean {
  const hasPassed = time <= snapshot.clock;
  if (!hasPassed) observer.onClock();
  return hasPassed;
}

export const isPastCeiling = ({ watchdog, limits }: ContextHost, span: Span): boolean =>
  watchdog.totalMs(span) > limits.renderMs * CEILING_FACTOR;

/** The `RenderContext` for one run of a rule. It records every read. */
export class TrackedContext implements RenderContext {
  readonly diagnostics: Diagnostic[] = [];
  /** The reads in their order. A rule's has the fingerprint of the very value that this run was given. */
  readonly reads = new Map<Read, Fingerprint | undefined>();
  isCacheable = true;
  /** An error of the store. It fails the run even if a script has caught it, because it says nothing about the sources. */
  failure: unknown;
  readonly limits: Limits;
  readonly tree: SourceTree;
  readonly #evaluator: ContextHost;
  readonly #span: Span | undefined;

  /** Routing and queries have no span of their own. */
  constructor(evaluator: ContextHost, span?: Span) {
    const { sources } = evaluator;
    const track = <Value>(kind: TreeRead, path: string, value: Promise<Value>): Promise<Value> => {
      this.reads.set(encodeRead(kind, path), undefined);
      return value.catch(this.#fail);
    };
    this.#evaluator = evaluator;
    this.#span = span;
    this.limits = evaluator.limits;
    this.tree = {
      kind: (path) => track('kind', path, sources.kind(path)),
      size: (path) => track('size', path, sources.size(path)),
      lazySize: async (path) => {
        const size = await sources.size(path).catch(this.#fail);
        return () => {
          this.reads.set(encodeRead('size', path), undefined);
          return size;
        };
      },
      read: (path, length) => track('read', path, sources.read(path, length)),
      hash: async (path) => (await track('read', path, sources.fingerprint('read', path))) || undefined,
      list: (path) => track('list', path, sources.list(path)),
      find: (path) => track('find', path, sources.find(path)),
    };
  }

  get dialect(): string {
    return this.#evaluator.dialect;
  }

  baseUrl(own?: string): string | undefined {
    const url = this.#setting('baseUrl') || own || this.#setting('address');
    return url && (url.endsWith('/') ? url : `${url}/`);
  }

  now(): number {
    this.#evaluator.observer.onClock();
    return this.#setting('clock');
  }

  hasPassed(time: number): boolean {
    this.reads.set(encodeRead('passed', time), undefined);
    return askClock(this.#evaluator, time);
  }

  repository(): Repository | undefined {
    return this.#setting('repository');
  }

  async derive<Input, Value>(rule: Rule<Input, Value>, input: Input): Promise<Value> {
    if (this.#span && isPastCeiling(this.#evaluator, this.#span)) {
      this.doNotCache();
      throw limitError(this.limits, 'renderMs');
    }
    const read = encodeRead(`${rule.isQuery ? '?' : '='}${rule.name}`, input);
    if (!this.reads.has(read)) this.reads.set(read, undefined);
    try {
      const { value, fingerprint } = await this.#evaluator.derive(rule, input, read);
      this.reads.set(read, fingerprint);
      return value;
    } catch (error) {
      const problem = Problem.from(error);
      // A failure counts as a value, because this rule may catch it. Only an error in the sources is a lasting one.
      this.reads.set(read, toFingerprint(problem.detail, 'unknown'));
      if (problem.code === 'render-limit') this.doNotCache();
      if (!problem.isUserError) this.failure ??= error;
      throw error;
    }
  }

  readonly report = (diagnostic: Diagnostic): void => void this.diagnostics.push(diagnostic);

  doNotCache(): void {
    this.isCacheable = false;
  }

  isOverdue(): boolean {
    return this.#evaluator.watchdog.isOverdue();
  }

  renewTime(): void {
    if (this.#span) this.#evaluator.watchdog.renew(this.#span);
  }

  readonly #fail = (error: unknown): never => {
    this.failure ??= error;
    throw error;
  };

  #setting<Name extends Setting>(name: Name): Snapshot[Name] {
    this.reads.set(encodeRead('setting', name), undefined);
    return this.#evaluator.snapshot[name];
  }
}
