import { Problem, type ProblemData } from '../../../common/problem.js';
import type { TaskOverruns } from '../jobs.js';

/** The tasks that have recently run out of time or memory, in this worker or another. They fail without running. */
export class KnownOverruns {
  #known: TaskOverruns | undefined;
  #found: TaskOverruns | undefined;

  /** Starts a job, with what the pool knows of its site. */
  begin(known: TaskOverruns | undefined): void {
    this.#known = known;
    this.#found = undefined;
  }

  /** The overruns of this job, for the pool to remember. */
  get found(): TaskOverruns | undefined {
    return this.#found;
  }

  get(task: string): Problem | undefined {
    const problem = this.#found?.get(task) ?? this.#known?.get(task);
    return problem && Problem.fromData(problem);
  }

  add(task: string, problem: ProblemData): void {
    this.#found ??= new Map();
    this.#found.set(task, problem);
  }
}
