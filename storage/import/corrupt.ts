import { Problem } from '../problem.js';

/** Blames the archive for whatever its reader threw. */
export function corrupt(format: string, error: unknown, path?: string): Problem {
  const problem = Problem.from(error);
  if (problem.code !== 'internal') return problem;
  return new Problem('invalid', `the ${format} archive is cut short or corrupt: ${problem.message}`, {
    path,
  });
}
