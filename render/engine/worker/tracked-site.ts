import type { Diagnostic, Limits, Rule, Site, SourceTree } from '../dialect.js';
import type { Evaluator } from './evaluator.js';
import type { TreeRead } from './sources.js';

/** The name of something that a rule learned, without its value. */
export type Read =
  | [kind: TreeRead, path: string]
  | [kind: 'setting', name: 'baseUrl' | 'address' | 'clock']
  | [kind: 'derive', rule: string, input: unknown];

/** The Site that one run of a rule sees. It notes each read on the way through. */
export class TrackedSite implements Site {
  readonly diagnostics: Diagnostic[] = [];
  readonly limits: Limits;
  readonly tree: SourceTree;
  readonly #evaluator: Evaluator;
  readonly #reads = new Set<string>();

  constructor(evaluator: Evaluator) {
    const { sources } = evaluator;
    const noted = (kind: TreeRead, path: string): string => {
      this.#note([kind, path]);
      return path;
    };
    this.#evaluator = evaluator;
    this.limits = evaluator.limits;
    this.tree = {
      kind: (path) => sources.kind(noted('kind', path)),
      size: (path) => sources.size(noted('size', path)),
      async sizeOnDemand(path) {
        const size = await sources.size(path);
        return () => {
          noted('size', path);
          return size;
        };
      },
      read: (path) => sources.read(noted('read', path)),
      list: (path) => sources.list(noted('list', path)),
      find: (path) => sources.find(noted('find', path)),
    };
  }

  /** Every read so far, as a JSON list. */
  get reads(): string {
    return `[${[...this.#reads].join(',')}]`;
  }

  baseUrl(own?: string): string | undefined {
    const url = this.#setting('baseUrl') || own || this.#setting('address');
    return url && (url.endsWith('/') ? url : `${url}/`);
  }

  now(): number {
    return this.#setting('clock');
  }

  async derive<Input, Value>(rule: Rule<Input, Value>, input: Input): Promise<Value> {
    this.#note(['derive', rule.name, input]);
    return (await this.#evaluator.derive(rule, input)).value;
  }

  report(diagnostic: Diagnostic): void {
    this.diagnostics.push(diagnostic);
  }

  isOverdue(): boolean {
    return this.#evaluator.timer.isOverdue();
  }

  #setting<Name extends 'baseUrl' | 'address' | 'clock'>(name: Name): Evaluator['view'][Name] {
    this.#note(['setting', name]);
    return this.#evaluator.view[name];
  }

  #note(read: Read): void {
    this.#reads.add(JSON.stringify(read));
  }
}
