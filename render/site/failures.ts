import type { Diagnostic } from '../../common/problem.js';
import { Problem } from '../../common/problem.js';
import { type Route, renderRoute } from '../contract/dialect.js';
import type { RenderContext } from '../contract/rule.js';
import { defineRule } from '../contract/rule.js';

const fail = defineRule('fail', async (_context, error: Diagnostic): Promise<string> => {
  throw new Problem('invalid', error.message, error);
});

/** A route to an output that is already known to be broken. */
export const errorRoute = (error: Diagnostic): Route => renderRoute(fail, error, error.path);

/** What a rule takes from another page, or `fallback` if that page is broken. So one page cannot fail a feed or an index. */
export const orOnUserError = <Value>(
  context: RenderContext,
  value: Promise<Value>,
  fallback: Value,
): Promise<Value> =>
  value.catch((error: unknown) => {
    if (!(error instanceof Problem && error.isUserError)) throw error;
    if (error.code === 'render-limit') {
      context.doNotCache();
      // The time that the broken page took must not fail this rule.
      context.renewTime();
    }
    return fallback;
  });

export const orEmptyOnUserError = (context: RenderContext, text: Promise<string>): Promise<string> =>
  orOnUserError(context, text, '');
