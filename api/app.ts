import type { RequestListener, ServerResponse } from 'node:http';
import type { HttpBindings } from '@hono/node-server';
import { getRequestListener } from '@hono/node-server';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import type { Log } from '../common/log.js';
import { Problem } from '../common/problem.js';
import { Authorizer } from './auth/authorize.js';
import { inBursts } from './http/bursts.js';
import { createAddressFinder } from './http/client-address.js';
import { Downloads } from './http/download.js';
import { MALFORMED_URL, problemResponse } from './http/problem-response.js';
import type { Reply } from './http/reply.js';
import { hasUnreadBody, sendReply } from './http/reply.js';
import type { MetricsSources } from './metrics.js';
import { Metrics } from './metrics.js';
import type { RouteServices } from './routes/all.js';
import { apiRoutes } from './routes/all.js';
import { serviceRoutes } from './service-routes.js';
import { resolveSite } from './serving/site-request.js';
import { SiteServer } from './serving/site-server.js';

/** What the HTTP layer is built from. Each handler takes only its own part. */
export interface ApiServices extends RouteServices, MetricsSources {
  log: Log;
  trustedProxies: string[];
  /** Rejects if the service cannot take requests. */
  checkReady(): Promise<object>;
  /** Learns of what other replicas have written, so that the API reads its own writes on any of them. */
  catchUp(): Promise<unknown>;
}

/** Sends each request to a site or to the service's own routes. Sites bypass Hono, which a cache hit does not need. */
export function createListener(services: ApiServices, adminToken: string): RequestListener {
  const { addresses, registry, reader, tokens, limits, log, checkReady, catchUp, trustedProxies } = services;
  const metrics = new Metrics(services);
  const downloads = new Downloads({ limits, log });
  const sites = new SiteServer({ registry, reader, trustedProxies, log });
  const authorizer = new Authorizer(adminToken, tokens, createAddressFinder(trustedProxies));
  const app = serviceRoutes({
    routes: apiRoutes(services, downloads),
    authorizer,
    metrics,
    limits,
    log,
    checkReady,
    catchUp,
  });

  const serveService = getRequestListener(
    async (request, bindings) => {
      const response = await app.fetch(request, bindings);
      metrics.count('service', response.status);
      const { incoming, outgoing } = bindings as HttpBindings;
      // A client that has stalled gets its 408 without any more waiting.
      if (response.ok || response.status === 408 || !hasUnreadBody(incoming)) return response;
      const body = Buffer.from(await response.arrayBuffer());
      sendReply(
        { status: response.status, headers: Object.fromEntries(response.headers), body },
        outgoing,
        downloads,
      );
      return RESPONSE_ALREADY_SENT;
    },
    {
      hostname: addresses.service.host,
      errorHandler(error) {
        if ((error as Error).name === 'RequestError') return problemResponse(MALFORMED_URL);
        log.error({ err: error }, 'request failed');
        return problemResponse(Problem.from(error));
      },
    },
  );

  function send(reply: Reply, response: ServerResponse): void {
    metrics.count('site', reply.status, reply.headers['Cache-Status']);
    sendReply(reply, response, downloads);
  }

  const sendInBurst = inBursts(send);

  return (request, response) => {
    const siteRequest = resolveSite(services, request);
    if (!siteRequest) return void serveService(request, response);
    const reply = sites.reply(siteRequest, request);
    if (reply instanceof Promise) void reply.then((ready) => send(ready, response));
    else sendInBurst(reply, response);
  };
}
