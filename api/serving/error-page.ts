import { readFileSync } from 'node:fs';
import { type IncomingMessage, STATUS_CODES } from 'node:http';
import { escapeHtml } from '../../render/markup/escape.js';
import type { Problem } from '../../storage/problem.js';
import { detailOf, problemHeaders, problemResponse } from '../problem-response.js';

const PAGE = readFileSync(new URL('error-page.html', import.meta.url), 'utf8');

/** A problem met while reading a site: a page for a browser, and problem+json for anyone else. */
export function errorResponse(
  problem: Problem,
  status: number,
  request: IncomingMessage,
  siteHeaders: Record<string, string>,
): Response {
  const headers = { ...siteHeaders, ...problemHeaders(problem), Vary: 'Accept' };
  if (!request.headers.accept?.includes('text/html')) return problemResponse(problem, { status, headers });
  const values = { TITLE: STATUS_CODES[status] ?? 'Error', DETAIL: detailOf(problem) };
  const page = PAGE.replace(/\{(TITLE|DETAIL)\}/g, (_, name: keyof typeof values) =>
    escapeHtml(values[name]),
  );
  return new Response(page, { status, headers: { ...headers, 'Content-Type': 'text/html; charset=utf-8' } });
}
