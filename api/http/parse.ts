/** Parses what a request holds, and turns a failure into a `Problem` for the client. */

import type * as z from 'zod';
import { Problem } from '../../common/problem.js';

export function parse<Value>(schema: z.ZodType<Value>, input: unknown, what: string): Value {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const causes = result.error.issues.map(({ path, message }) => `${path.join('.') || what}: ${message}`);
  throw new Problem(what === 'body' ? 'invalid' : 'bad-request', causes.slice(0, 10).join('; '));
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.trim() || '{}');
  } catch (error) {
    // The parser's message quotes the body, which may hold a secret.
    const position = /at position \d+/.exec((error as Error).message)?.[0];
    throw new Problem('bad-request', `the body is not valid JSON${position ? ` ${position}` : ''}`);
  }
}
