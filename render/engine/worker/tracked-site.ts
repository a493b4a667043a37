import type { Diagnostic, Limits, Rule, Site, SourceTree } from '../dialect.js';
import type { Evaluator } from './evaluator.js';
import type { TreeRead } from './sources.js';

export type Setting = 'baseUrl' | 'address' | 'clock';

/**
 * The name of something that a rule learned, without its value. It is one line: `<kind> <JSON>`, where the
 * kind is a read of the tree, `setting`, or `=` and a rule's name.
 */
export type Read = string;

const readOf = (kind: TreeRead | 'setting' | `=${string}`, subject: unknown): Read =>
  `${kind} ${JSON.stringify(subject)}`;

/** The Site that one run of a rule sees. It notes each read on the way through. */
export class TrackedSite implements Site {
  readonly diagnostics: Diagnostic[] = [];
  readonly reads = new Set<Read>();
  readonly limits: Limits;
  readonly tree: SourceTree;
  readonly #evaluator: Evaluator;

  constructor(evaluator: Evaluator) {
    const { sources } = evaluator;
    const noted = (kind: TreeRead, path: string): string => {
      this.reads.add(readOf(kind, path));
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

  baseUrl(own?: string): string | undefined {
    const url = this.#setting('baseUrl') || own || this.#setting('address');
    return url && (url.endsWith('/') ? url : `${url}/`);
  }

  now(): number {
    return this.#setting('clock');
  }

  async derive<Input, Value>(rule: Rule<Input, Value>, input: Input): Promise<Value> {
    const read = readOf(`=${rule.name}`, input);
    this.reads.add(read);
    return (await this.#evaluator.derive(rule, input, read)).value;
  }

  report(diagnostic: Diagnostic): void {
    this.diagnostics.push(diagnostic);
  }

  isOverdue(): boolean {
    return this.#evaluator.timer.isOverdue();
  }

  #setting<Name extends Setting>(name: Name): Evaluator['view'][Name] {
    this.reads.add(readOf('setting', name));
    return this.#evaluator.view[name];
  }
}
