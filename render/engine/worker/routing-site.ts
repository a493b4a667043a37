import { uniqueDiagnostics } from '../../../storage/problem.js';
import type { Diagnostic, SiteContext, Survey } from '../dialect.js';
import type { Evaluator } from './evaluator.js';
import { TrackedSite } from './tracked-site.js';

export type RunSurvey = SiteContext['survey'];

/** The SiteContext that a dialect routes with. */
export class RoutingSite extends TrackedSite implements SiteContext {
  readonly #evaluator: Evaluator;
  readonly #survey: RunSurvey;

  constructor(evaluator: Evaluator, survey: RunSurvey) {
    super(evaluator);
    this.#evaluator = evaluator;
    this.#survey = survey;
  }

  survey<Options, Fact, Result>(survey: Survey<Options, Fact, Result>, options: Options): Promise<Result> {
    return this.#survey(survey, options);
  }

  async *files(folder = ''): AsyncGenerator<string> {
    const { sources } = this.#evaluator;
    const entry = await sources.entry(folder);
    if (entry?.kind !== 'folder') return;
    for await (const [path, { kind }] of sources.trees.walk(entry.hash, folder && `${folder}/`)) {
      if (kind === 'file') yield path;
    }
  }

  /** What was reported here, and by the rules that were used. */
  async allDiagnostics(): Promise<Diagnostic[]> {
    const { inherited } = await this.#evaluator.weigh(this.reads);
    return uniqueDiagnostics([...inherited, ...this.diagnostics]);
  }
}
