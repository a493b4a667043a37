import type { Limits } from '../../../common/limits.js';
import type { Diagnostic } from '../../../common/problem.js';
import type { RenderContext, Repository, Rule } from '../../contract/rule.js';
import type { SourceTree } from '../../contract/source-tree.js';
import type { Snapshot } from '../snapshot.js';
import type { StoredTree, TreeRead } from './stored-tree.js';

export type Setting = 'baseUrl' | 'address' | 'repository' | 'clock';

/**
 * A dependency of a rule, without its value: one line of the form `<kind> <JSON>`. The kind is a
 * `SourceTree` method, `setting`, `passed` for a question to the clock, or `=` and a rule's name.
 */
export type Read = string;

/** What a tracked context needs from the evaluator that runs its rule. */
export interface ContextHost {
  readonly snapshot: Snapshot;
  readonly sources: StoredTree;
  readonly limits: Limits;
  readonly dialect: string;
  readonly timer: { isOverdue(): boolean; onClock(): void };
  derive<Input, Value>(rule: Rule<Input, Value>, input: Input, read: Read): Promise<{ value: Value }>;
}

const encodeRead = (kind: TreeRead | 'setting' | 'passed' | `=${string}`, subject: unknown): Read =>
  `${kind} ${JSON.stringify(subject)}`;

/** Whether a time has passed. Only a false result can change later, so only that is reported as a use of the clock. */
export function askClock({ snapshot, timer }: ContextHost, time: number): boolean {
  const hasPassed = time <= snapshot.clock;
  if (!hasPassed) timer.onClock();
  return hasPassed;
}

/** The `RenderContext` for one run of a rule. It records every read. */
export class TrackedContext implements RenderContext {
  readonly diagnostics: Diagnostic[] = [];
  readonly reads = new Set<Read>();
  isCacheable = true;
  /** An error of the store. It fails the run even if a script has caught it, because it says nothing about the sources. */
  failure: unknown;
  readonly limits: Limits;
  readonly tree: SourceTree;
  readonly #evaluator: ContextHost;

  constructor(evaluator: ContextHost) {
    const { sources } = evaluator;
    const track = <Value>(kind: TreeRead, path: string, value: Promise<Value>): Promise<Value> => {
      this.reads.add(encodeRead(kind, path));
      return value.catch(this.#fail);
    };
    this.#evaluator = evaluator;
    this.limits = evaluator.limits;
    this.tree = {
      kind: (path) => track('kind', path, sources.kind(path)),
      size: (path) => track('size', path, sources.size(path)),
      lazySize: async (path) => {
        const size = await sources.size(path).catch(this.#fail);
        return () => {
          this.reads.add(encodeRead('size', path));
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
    this.#evaluator.timer.onClock();
    return this.#setting('clock');
  }

  hasPassed(time: number): boolean {
    this.reads.add(encodeRead('passed', time));
    return askClock(this.#evaluator, time);
  }

  repository(): Repository | undefined {
    return this.#setting('repository');
  }

  async derive<Input, Value>(rule: Rule<Input, Value>, input: Input): Promise<Value> {
    const read = encodeRead(`=${rule.name}`, input);
    this.reads.add(read);
    return (await this.#evaluator.derive(rule, input, read)).value;
  }

  readonly report = (diagnostic: Diagnostic): void => void this.diagnostics.push(diagnostic);

  doNotCache(): void {
    this.isCacheable = false;
  }

  isOverdue(): boolean {
    return this.#evaluator.timer.isOverdue();
  }

  readonly #fail = (error: unknown): never => {
    this.failure ??= error;
    throw error;
  };

  #setting<Name extends Setting>(name: Name): Snapshot[Name] {
    this.reads.add(encodeRead('setting', name));
    return this.#evaluator.snapshot[name];
  }
}
