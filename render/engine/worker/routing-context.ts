import type { Diagnostic } from '../../../common/problem.js';
import { uniqueDiagnostics } from '../../../common/problem.js';
import type { RoutingContext } from '../../contract/dialect.js';
import type { MetadataIndex } from '../../contract/metadata-index.js';
import type { Evaluator } from './evaluator.js';
import { TrackedContext } from './tracked-context.js';

export type BuildIndex = RoutingContext['index'];

/** The `RoutingContext` that the engine gives to dialects. */
export class TrackedRoutingContext extends TrackedContext implements RoutingContext {
  readonly #evaluator: Evaluator;
  readonly #index: BuildIndex;

  constructor(evaluator: Evaluator, index: BuildIndex) {
    super(evaluator);
    this.#evaluator = evaluator;
    this.#index = index;
  }

  index<Options, Metadata, Result>(
    index: MetadataIndex<Options, Metadata, Result>,
    options: Options,
  ): Promise<Result> {
    return this.#index(index, options);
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
    const { inherited } = await this.#evaluator.computeCacheKey(this.reads);
    return uniqueDiagnostics([...inherited, ...this.diagnostics]);
  }
}
