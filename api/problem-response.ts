import { STATUS_CODES } from 'node:http';
import type { Problem, ProblemCode } from '../storage/problem.js';

const STATUS: Record<ProblemCode, number> = {
  'bad-request': 400,
  unauthorized: 401,
  forbidden: 403,
  'not-found': 404,
  'method-not-allowed': 405,
  timeout: 408,
  conflict: 409,
  'precondition-failed': 412,
  'too-large': 413,
  invalid: 422,
  'render-limit': 422,
  'too-many-attempts': 429,
  internal: 500,
  busy: 503,
  'disk-full': 507,
};

const HEADERS: Partial<Record<ProblemCode, Record<string, string>>> = {
  unauthorized: { 'WWW-Authenticate': 'Bearer' },
  timeout: { Connection: 'close' },
  'too-many-attempts': { 'Retry-After': '10' },
  busy: { 'Retry-After': '1' },
};

export const statusOf = (problem: Problem): number => STATUS[problem.code];

/** An unforeseen error is for the service's log, and not for whoever asked. */
export const detailOf = (problem: Problem): string =>
  problem.cause ? 'the service failed unexpectedly; its log has the cause' : problem.detail;

export const problemHeaders = ({ code }: Problem): Record<string, string> => ({
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
  ...HEADERS[code],
});

/** RFC 9457. */
export function problemResponse(
  problem: Problem,
  { status = statusOf(problem), headers = {} }: { status?: number; headers?: Record<string, string> } = {},
): Response {
  const { code, place } = problem;
  const body = {
    type: 'about:blank',
    title: STATUS_CODES[status],
    status,
    code,
    detail: detailOf(problem),
    ...place,
  };
  return new Response(`${JSON.stringify(body)}\n`, {
    status,
    headers: { 'Content-Type': 'application/problem+json', ...problemHeaders(problem), ...headers },
  });
}
