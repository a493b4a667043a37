import type { IncomingMessage } from 'node:http';
import type { Log } from '../../common/log.js';
import { Problem } from '../../common/problem.js';
import type { SiteReader } from '../../hosting/site-reader.js';
import type { SiteRegistry } from '../../hosting/site-registry.js';
import type { Lookup } from '../../render/engine/engine.js';
import { decodePath } from '../../render/text/urls.js';
import { MALFORMED_URL, problemReply, problemStatus } from '../http/problem-response.js';
import type { Reply } from '../http/reply.js';
import { contentReply, negotiateEncoding } from './content.js';
import { errorReply } from './error-page.js';
import type { SiteRequest } from './site-request.js';
import { isWellFormed } from './site-request.js';

/**
 * Headers for a site on the service's own host. The CSP sandbox gives it an opaque origin, so its scripts
 * cannot read the console's token. Its own fonts and modules then count as cross-origin, and need CORS.
 */
export const SANDBOXED = {
  'Content-Security-Policy':
    'sandbox allow-scripts allow-forms allow-modals allow-downloads allow-popups allow-popups-to-escape-sandbox allow-top-navigation-by-user-activation',
  'Access-Control-Allow-Origin': '*',
};

const READ_ONLY = new Problem(
  'method-not-allowed',
  'a site can only be read; the API is under /api/v1 on the service',
);
const BAD_ENCODING = new Problem('bad-request', 'the path is not percent-encoded UTF-8');
const NO_DEFAULT_SITE = new Problem('not-found', 'there is no default site yet');
const NOT_FOUND = new Problem('not-found', 'there is nothing at this address');

export interface SiteServerOptions {
  registry: SiteRegistry;
  reader: SiteReader;
  log: Log;
}

/** Answers readers' requests to sites. */
export class SiteServer {
  readonly #options: SiteServerOptions;

  constructor(options: SiteServerOptions) {
    this.#options = options;
  }

  /** Never rejects. It is synchronous when the cached response already has a reply prepared for this kind of request. */
  reply(siteRequest: SiteRequest, request: IncomingMessage): Reply | Promise<Reply> {
    const { site, revision } = siteRequest;
    const path = decodePath(siteRequest.path);
    if (!isWellFormed(siteRequest, request)) return problemReply(MALFORMED_URL);
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return problemReply(READ_ONLY, { headers: { Allow: 'GET, HEAD' } });
    if (path === undefined) return problemReply(BAD_ENCODING);
    if (site === undefined) return errorReply(NO_DEFAULT_SITE, 404, request, siteHeaders(siteRequest));

    const fail = (error: unknown): Reply => this.#errorReply(error, siteRequest, request, path);
    if (path === '')
      return this.#options.registry
        .revision(site, revision)
        .then(() => redirect(siteRequest, '/', 301, {}), fail);

    const lookup = this.#options.reader.lookUp({ site, revision }, { decoded: path, raw: siteRequest.path });
    const variant = variantKey(siteRequest, request);
    const prepared = variant && !(lookup instanceof Promise) && lookup.response.prepared.get(variant);
    return prepared || this.#buildReply(lookup, variant, siteRequest, request).catch(fail);
  }

  async #buildReply(
    lookup: Lookup | Promise<Lookup>,
    variant: string | undefined,
    siteRequest: SiteRequest,
    request: IncomingMessage,
  ): Promise<Reply> {
    const { response, isMiss } = await lookup;
    const { output } = response;
    const headers = siteHeaders(siteRequest);
    if (!output) return errorReply(NOT_FOUND, 404, request, headers);
    if (output.kind === 'failed') return errorReply(Problem.fromData(output.problem), 500, request, headers);
    if (output.kind === 'redirect') return redirect(siteRequest, output.to, response.status, headers);
    if (output.kind === 'rendered')
      headers['Cache-Status'] = isMiss ? 'lazypress; fwd=miss' : 'lazypress; hit';

    const reply = await contentReply(request, response, output, headers, this.#options.reader);
    if (variant && !isMiss && Buffer.isBuffer(reply.body))
      response.prepared.set(variant, { ...reply, body: reply.body });
    return reply;
  }

  #errorReply(error: unknown, siteRequest: SiteRequest, request: IncomingMessage, path: string): Reply {
    const problem = Problem.from(error);
    const status = problemStatus(problem);
    if (status >= 500)
      this.#options.log.error(
        { site: siteRequest.site, path, err: problem.cause ?? problem },
        'request failed',
      );
    return errorReply(problem, status, request, siteHeaders(siteRequest));
  }
}

/** Names all that the reply to an unconditional GET of a live page varies by. Undefined for any other request. */
function variantKey(
  { revision, isOnServiceHost }: SiteRequest,
  request: IncomingMessage,
): string | undefined {
  const { method, headers } = request;
  if (
    method !== 'GET' ||
    revision !== undefined ||
    headers['if-none-match'] ||
    headers['if-match'] ||
    headers.range
  )
    return undefined;
  const encoding = negotiateEncoding(request);
  return isOnServiceHost ? `sandboxed ${encoding}` : encoding;
}

function siteHeaders({ isOnServiceHost, revision }: SiteRequest): Record<string, string> {
  const headers: Record<string, string> = {
    'X-Content-Type-Options': 'nosniff',
    'Cache-Control': 'public, max-age=0, must-revalidate',
  };
  if (isOnServiceHost) Object.assign(headers, SANDBOXED);
  if (revision !== undefined) headers['X-Robots-Tag'] = 'noindex';
  return headers;
}

function redirect(
  { prefix, query }: SiteRequest,
  to: string,
  status: number,
  headers: Record<string, string>,
): Reply {
  const url = to.startsWith('/') ? prefix + to : to;
  const location = url.includes('?') ? url : url.replace(/(?=#)|$/, () => query);
  return { status, headers: { ...headers, Location: location } };
}
