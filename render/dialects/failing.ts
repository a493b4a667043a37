import { type Diagnostic, defineRule, Problem, type Route, rendered } from '../engine/dialect.js';
import { urlOf } from '../markup/urls.js';

const fail = defineRule('fail', async (_site, fault: Diagnostic): Promise<string> => {
  throw new Problem('invalid', fault.message, fault);
});

/** A route to an output that is already known to be broken. */
export const failing = (fault: Diagnostic): Route => rendered(fail, fault, fault.path);

export function clash(name: string, first: string, second: string): Diagnostic {
  return { severity: 'error', path: second, message: `${first} and ${second} both claim /${urlOf(name)}` };
}

/** For a summary: a page that fails costs its own address, and not the feed that quotes it. */
export const orNothing = (text: Promise<string>): Promise<string> =>
  text.catch((error: unknown) => {
    if (error instanceof Problem && error.blamesSources) return '';
    throw error;
  });
