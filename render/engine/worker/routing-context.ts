import { type Diagnostic, uniqueDiagnostics } from '../../../common/problem.js';
import type { RoutingContext } from '../../contract/dialect.js';
import type { MetadataIndex } from '../../contract/metadata-index.js';
import type { DependencyTree } from '../dependencies.js';
import type { IndexResult } from './indexer.js';
import { type ContextHost, TrackedContext } from './tracked-context.js';

interface RoutingHost extends ContextHost {
  index<Options, Metadata, Result>(
    index: MetadataIndex<Options, Metadata, Result>,
    options: Options,
  ): Promise<IndexResult<Result>>;
  summarize(
    reads: TrackedContext['reads'],
  ): Promise<{ inherited: Diagnostic[]; dependencies: DependencyTree }>;
}

/** The `RoutingContext` that the engine gives to dialects. */
export class TrackedRoutingContext extends TrackedContext implements RoutingContext {
  readonly #evaluator: RoutingHost;
  readonly #indexes = new Set<DependencyTree>();

  constructor(evaluator: RoutingHost) {
    super(evaluator);
    this.#evaluator = evaluator;
  }

  async index<Options, Metadata, Result>(
    index: MetadataIndex<Options, Metadata, Result>,
    options: Options,
  ): Promise<Result> {
    const { result, dependencies, diagnostics } = await this.#evaluator.index(index, options);
    if (!this.#indexes.has(dependencies)) this.diagnostics.push(...diagnostics);
    this.#indexes.add(dependencies);
    return result;
  }

  /** The dependencies of everything that has been read through this context. */
  async dependencies(): Promise<DependencyTree> {
    if (!this.isCacheable) return 'unknown';
    const { dependencies } = await this.#evaluator.summarize(this.reads);
    return [dependencies, ...this.#indexes];
  }

  async *files(folder = ''): AsyncGenerator<string> {
    const { sources } = this.#evaluator;
    const entry = await sources.entry(folder);
    if (entry?.kind !== 'folder') return;
    for await (const [path, { kind }] of sources.trees.walk(entry.hash, folder && `${folder}/`)) {
      if (kind === 'file') yield path;
    }
  }

  /** The diagnostics reported through this context, and by the rules that it ran. */
  async allDiagnostics(): Promise<Diagnostic[]> {
    const { inherited } = await this.#evaluator.summarize(this.reads);
    return uniqueDiagnostics([...inherited, ...this.diagnostics]);
  }
}
