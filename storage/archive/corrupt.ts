import { Problem } from '../../common/problem.js';

/** Wraps an archive reader's error as an error in the upload. */
export function corruptArchiveError(format: string, error: unknown, path?: string): Problem {
  const problem = Problem.from(error);
  if (problem.code !== 'internal') return problem;
  return new Problem('invalid', `the ${format} archive is cut short or corrupt: ${problem.message}`, {
    path,
  });
}
