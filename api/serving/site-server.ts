import type { IncomingMessage } from 'node:http';
import type { Log } from '../../common/log.js';
import { Problem } from '../../common/problem.js';
import type { SiteReader } from '../../hosting/sites/site-reader.js';
import { type SiteRegistry, STALE } from '../../hosting/sites/site-registry.js';
import type { Lookup } from '../../render/engine/engine.js';
import { decodePath } from '../../render/text/urls.js';
import type { Site } from '../../storage/records.js';
import { createAddressFinder } from '../http/client-address.js';
import { MALFORMED_URL, problemReply, problemStatus } from '../http/problem-response.js';
import type { Reply } from '../http/reply.js';
import { contentReply, negotiateEncoding } from './content.js';
import { errorReply } from './error-page.js';
import { needsPassword, PasswordGate } from './password-gate.js';
import { applyOwnHeaders, makePrivate, siteHeaders } from './site-headers.js';
import { isWellFormed, type SiteRequest } from './site-request.js';

const READ_ONLY = new Problem(
  'method-not-allowed',
  'a site can only be read; the API is under /api/v1 on the service',
);
const BAD_ENCODING = new Problem('bad-request', 'the path is not percent-encoded UTF-8');
const NO_DEFAULT_SITE = new Problem('not-found', 'there is no default site yet');
const NOT_FOUND = new Problem('not-found', 'there is nothing at this address');
const NO_PASSWORD = new Problem('unauthorized', 'this site needs its password, with any user name');

/** With the most that `_headers` can add, this keeps an answer's headers within the 64 KiB that a proxy is told to take. */
const MAX_LOCATION_BYTES = 32 * 1024;
const LONG_REDIRECT = new Problem('invalid', 'the redirect leads to an address of more than 32 KiB');

export interface SiteServerOptions {
  registry: SiteRegistry;
  reader: SiteReader;
  trustedProxies: string[];
  log: Log;
}

/** Answers readers' requests to sites. */
export class SiteServer {
  readonly #options: SiteServerOptions;
  readonly #gate: PasswordGate;

  constructor(options: SiteServerOptions) {
    this.#options = options;
    this.#gate = new PasswordGate(createAddressFinder(options.trustedProxies));
  }

  /** Never rejects. It is synchronous when the cached response already has a reply prepared for this kind of request. */
  reply(siteRequest: SiteRequest, request: IncomingMessage): Reply | Promise<Reply> {
    if (!isWellFormed(siteRequest, request)) return problemReply(MALFORMED_URL);
    const { registry } = this.#options;
    if (registry.isStale) return errorReply(STALE, 503, request, siteHeaders(siteRequest));
    const site = registry.find(siteRequest.site ?? '');
    if (!site || !needsPassword(site, siteRequest.revision !== undefined))
      return this.#answer(siteRequest, request);
    const answer = (isAdmitted: boolean): Reply | Promise<Reply> =>
      isAdmitted ? this.#answer(siteRequest, request) : challenge(site, siteRequest, request);
    const isAdmitted = this.#gate.admits(site, request);
    const reply =
      isAdmitted instanceof Promise
        ? isAdmitted.then(answer, (error: unknown) => this.#errorReply(error, siteRequest, request))
        : answer(isAdmitted);
    return reply instanceof Promise ? reply.then(asPrivate) : asPrivate(reply);
  }

  #answer(siteRequest: SiteRequest, request: IncomingMessage): Reply | Promise<Reply> {
    const { site, revision } = siteRequest;
    const path = decodePath(siteRequest.path);
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return problemReply(READ_ONLY, { headers: { Allow: 'GET, HEAD' } });
    if (path === undefined) return problemReply(BAD_ENCODING);
    if (site === undefined) return errorReply(NO_DEFAULT_SITE, 404, request, siteHeaders(siteRequest));
    const fail = (error: unknown): Reply => this.#errorReply(error, siteRequest, request);
    if (path === '') {
      const { registry } = this.#options;
      const toRoot = (): Reply => redirect(siteRequest, '/', 301, {});
      return registry.findSnapshot(site, revision)
        ? toRoot()
        : registry.revision(site, revision).then(toRoot, fail);
    }

    const lookup = this.#options.reader.lookUp({ site, revision }, { decoded: path, raw: siteRequest.path });
    const variant = variantKey(siteRequest, request);
    const prepared = variant && !(lookup instanceof Promise) && lookup.response.prepared.get(variant);
    // A browser sends back the very tag that it was given. Any other condition takes the long way.
    const tag = request.headers['if-none-match'];
    if (prepared && tag === undefined) return prepared.whole;
    if (prepared && tag === prepared.notModified?.headers.ETag) return prepared.notModified as Reply;
    return this.#buildReply(lookup, variant, siteRequest, request).catch(fail);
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
    if (output.kind === 'rendered')
      headers['Cache-Status'] = isMiss ? 'lazypress; fwd=miss' : 'lazypress; hit';
    const build = async (asked: Pick<IncomingMessage, 'method' | 'headers'>): Promise<Reply> => {
      const reply =
        output.kind === 'redirect'
          ? redirect(siteRequest, output.to, response.status, headers)
          : await contentReply(asked, response, output, { ...headers }, this.#options.reader);
      if ((reply.headers.Location?.length ?? 0) > MAX_LOCATION_BYTES)
        return errorReply(LONG_REDIRECT, 500, request, headers);
      applyOwnHeaders(reply.headers, response.headers ?? [], siteRequest);
      return reply;
    };
    if (variant && !isMiss && response.body && !response.prepared.has(variant)) {
      const asked = (tag?: string): Promise<Reply> =>
        build({ method: 'GET', headers: { ...request.headers, 'if-none-match': tag } });
      const whole = await asked();
      response.prepared.set(variant, {
        whole,
        notModified: whole.status === 200 ? await asked(whole.headers.ETag) : undefined,
      });
    }
    return build(request);
  }

  #errorReply(error: unknown, siteRequest: SiteRequest, request: IncomingMessage): Reply {
    const problem = Problem.from(error);
    const status = problemStatus(problem);
    if (status >= 500)
      this.#options.log.error(
        { site: siteRequest.site, path: siteRequest.path, err: problem.cause ?? problem },
        'request failed',
      );
    return errorReply(problem, status, request, siteHeaders(siteRequest));
  }
}

/** Names all that the reply to a plain GET varies by. Undefined for any other request. */
function variantKey(
  { revision, isOnServiceHost }: SiteRequest,
  request: IncomingMessage,
): string | undefined {
  const { method, headers } = request;
  if (method !== 'GET' || headers['if-match'] || headers.range) return undefined;
  const encoding = negotiateEncoding(request);
  return revision === undefined && !isOnServiceHost
    ? encoding
    : `${encoding} ${isOnServiceHost} ${revision === undefined}`;
}

function challenge({ name }: Site, siteRequest: SiteRequest, request: IncomingMessage): Reply {
  const reply = errorReply(NO_PASSWORD, 401, request, siteHeaders(siteRequest));
  reply.headers['WWW-Authenticate'] = `Basic realm="${name}", charset="UTF-8"`;
  return reply;
}

/** Prepared replies are shared, so this is a copy. */
function asPrivate(reply: Reply): Reply {
  const headers = { ...reply.headers };
  makePrivate(headers);
  return { ...reply, headers };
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
