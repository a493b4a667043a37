import type { IncomingMessage, ServerResponse } from 'node:http';
import type { HttpBindings } from '@hono/node-server';
import type { Held } from '../../render/engine/output-memory.js';
import type { Press } from '../../render/engine/press.js';
import type { View } from '../../render/engine/view.js';
import { decodePath } from '../../render/markup/urls.js';
import { Problem } from '../../storage/problem.js';
import { problemResponse, statusOf } from '../problem-response.js';
import { errorResponse } from './error-page.js';
import { answerReady } from './hits.js';
import { encodingOf, respond } from './respond.js';
import type { Target } from './target.js';

/**
 * Scripts and forms work, but from an origin of their own, so that they cannot read what the console
 * holds. That origin is foreign even to the site's own fonts and modules, hence the CORS header.
 */
export const SANDBOXED = {
  'Content-Security-Policy':
    'sandbox allow-scripts allow-forms allow-modals allow-downloads allow-popups allow-popups-to-escape-sandbox allow-top-navigation-by-user-activation',
  'Access-Control-Allow-Origin': '*',
};

/** Answers at once if the answer is ready to write, and gives what it answered with. */
export function serveReady(
  press: Press,
  target: Target,
  request: IncomingMessage,
  response: ServerResponse,
): Held | undefined {
  const held = heldFor(press, target, decodePath(target.path) ?? '');
  return held && answerReady(held, target, request, encodingOf(request), response) ? held : undefined;
}

function heldFor(
  { directory, engine }: Press,
  { site = '', revision }: Target,
  path: string,
): Held | undefined {
  const view = revision === undefined ? directory.liveView(site) : undefined;
  return view && engine.held(view, path);
}

export function serveSite(press: Press, target: Target, http: HttpBindings): Response | Promise<Response> {
  const { method } = http.incoming;
  if (method !== 'GET' && method !== 'HEAD') {
    const problem = new Problem(
      'method-not-allowed',
      'a site can only be read; the API is under /api/v1 on the service',
    );
    return problemResponse(problem, { headers: { Allow: 'GET, HEAD' } });
  }
  const path = decodePath(target.path);
  if (path === undefined)
    return problemResponse(new Problem('bad-request', 'the path is not percent-encoded UTF-8'));

  const held = heldFor(press, target, path);
  return held ? reply(press, target, http, held, false) : serveMiss(press, target, http, path);
}

async function serveMiss(press: Press, target: Target, http: HttpBindings, path: string): Promise<Response> {
  try {
    const view = await viewOf(press, target);
    if (path === '') return redirect(target, '/', 301, {});
    const { held, rendered } = await press.engine.answer(view, path);
    return await reply(press, target, http, held, rendered);
  } catch (error) {
    const problem = Problem.from(error);
    const status = statusOf(problem);
    if (status >= 500)
      press.log.error({ site: target.site, path, err: problem.cause ?? problem }, 'request failed');
    return errorResponse(problem, status, http.incoming, headersFor(target));
  }
}

async function viewOf({ directory }: Press, { site, revision }: Target): Promise<View> {
  if (site === undefined) throw new Problem('not-found', 'there is no default site yet');
  return directory.view(await directory.revision(site, revision));
}

function reply(
  press: Press,
  target: Target,
  http: HttpBindings,
  held: Held,
  rendered: boolean,
): Response | Promise<Response> {
  const { output, status } = held;
  const headers = headersFor(target);
  if (!output)
    return errorResponse(
      new Problem('not-found', 'there is nothing at this address'),
      404,
      http.incoming,
      headers,
    );
  if (output.kind === 'failed')
    return errorResponse(Problem.revive(output.problem), 500, http.incoming, headers);
  if (output.kind === 'redirect') return redirect(target, output.to, status, headers);
  if (output.kind === 'rendered')
    headers['Cache-Status'] = rendered ? 'lazypress; fwd=miss' : 'lazypress; hit';
  return respond(press, target, http, held, output, headers);
}

function headersFor({ isOnServiceHost, revision }: Target): Record<string, string> {
  const headers: Record<string, string> = {
    'X-Content-Type-Options': 'nosniff',
    'Cache-Control': 'public, max-age=0, must-revalidate',
  };
  if (isOnServiceHost) Object.assign(headers, SANDBOXED);
  if (revision !== undefined) headers['X-Robots-Tag'] = 'noindex';
  return headers;
}

function redirect(
  { prefix, query }: Target,
  to: string,
  status: number,
  headers: Record<string, string>,
): Response {
  const url = to.startsWith('/') ? prefix + to : to;
  const location = url.includes('?') ? url : url.replace(/(?=#)|$/, () => query);
  return new Response(null, { status, headers: { ...headers, Location: location } });
}
