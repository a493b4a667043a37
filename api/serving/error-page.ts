import { readFileSync } from 'node:fs';
import { type IncomingMessage, STATUS_CODES } from 'node:http';
import type { Problem } from '../../common/problem.js';
import { escapeHtml } from '../../render/text/escape.js';
import { problemHeaders, problemReply, publicDetail } from '../http/problem-response.js';
import type { Reply } from '../http/reply.js';
import { textReply } from '../http/reply.js';

const PAGE = readFileSync(new URL('error-page.html', import.meta.url), 'utf8');

/** An error while reading a site: an HTML page for a browser, and problem+json for other clients. */
export function errorReply(
  problem: Problem,
  status: number,
  request: IncomingMessage,
  siteHeaders: Record<string, string>,
): Reply {
  const headers = { ...siteHeaders, ...problemHeaders(problem), Vary: 'Accept' };
  if (!request.headers.accept?.includes('text/html')) return problemReply(problem, { status, headers });
  const values = { TITLE: STATUS_CODES[status] ?? 'Error', DETAIL: publicDetail(problem) };
  const page = PAGE.replace(/\{(TITLE|DETAIL)\}/g, (_, name: keyof typeof values) =>
    escapeHtml(values[name]),
  );
  return textReply(status, { ...headers, 'Content-Type': 'text/html; charset=utf-8' }, page);
}
