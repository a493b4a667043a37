import { type Limits, limitError } from '../../../common/limits.js';
import { Problem } from '../../../common/problem.js';

/** Matches the codes of errors that come from the machine, such as `EMFILE` and `SQLITE_BUSY`. */
const SYSTEM_CODE = /^(E[A-Z]+|SQLITE_\w+|ERR_MODULE_NOT_FOUND|ERR_DLOPEN_FAILED)$/;

/**
 * The problem for an error that was thrown while a source was parsed or rendered. A library may throw anything at a
 * strange input. That must fail the one page, where an error of the service would fail a whole check or export.
 */
export function toPageProblem(error: unknown, limits: Limits): Problem {
  if (error instanceof Problem) return error;
  const { message = String(error), code = '' } = Object(error) as NodeJS.ErrnoException;
  if (SYSTEM_CODE.test(code)) return Problem.from(error);
  if (error instanceof RangeError && /string length/.test(message)) return limitError(limits, 'outputBytes');
  if (error instanceof RangeError) return new Problem('render-limit', message);
  if (/stack overflow/i.test(message)) return new Problem('render-limit', 'the source is nested too deeply');
  return new Problem('invalid', `the source cannot be rendered: ${message}`);
}
