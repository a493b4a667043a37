import type { Diagnostic } from '../../../common/problem.js';
import { Problem } from '../../../common/problem.js';
import { type Route, renderRoute } from '../../contract/dialect.js';
import { defineRule } from '../../contract/rule.js';
import { outputUrl } from '../../text/urls.js';

const fail = defineRule('fail', async (_context, error: Diagnostic): Promise<string> => {
  throw new Problem('invalid', error.message, error);
});

/** A route to an output that is already known to be broken. */
export const errorRoute = (error: Diagnostic): Route => renderRoute(fail, error, error.path);

export function addressConflict(name: string, first: string, second: string): Diagnostic {
  return {
    severity: 'error',
    path: second,
    message: `${first} and ${second} both claim /${outputUrl(name)}`,
  };
}

/** Turns a page's error into an empty summary, so that one broken page does not fail a feed. */
export const orEmptyOnUserError = (text: Promise<string>): Promise<string> =>
  text.catch((error: unknown) => {
    if (error instanceof Problem && error.isUserError) return '';
    throw error;
  });
