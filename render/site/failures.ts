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

/** Turns a page's error into empty text, so that one broken page does not fail a feed. */
export const orEmptyOnUserError = (context: RenderContext, text: Promise<string>): Promise<string> =>
  text.catch((error: unknown) => {
    if (error instanceof Problem && error.code === 'render-limit') context.doNotCache();
    if (error instanceof Problem && error.isUserError) return '';
    throw error;
  });
