import { type Diagnostic, defineRule, Problem, type Route, rendered } from '../engine/dialect.js';

const fail = defineRule('fail', async (_site, fault: Diagnostic): Promise<string> => {
  throw new Problem('invalid', fault.message, fault);
});

/** A route to an output that is already known to be broken. */
export const failing = (fault: Diagnostic): Route => rendered(fail, fault, fault.path);
