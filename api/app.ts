import type { IncomingMessage, RequestListener } from 'node:http';
import { getRequestListener, type HttpBindings } from '@hono/node-server';
import { Problem } from '../storage/problem.js';
import { Metrics } from './metrics.js';
import { problemResponse } from './problem-response.js';
import { SERVICE_PATH, type ServiceOptions, serviceRoutes } from './service-routes.js';
import { serveReady, serveSite } from './serving/serve.js';
import { splitUrl, type Target, targetOfHost, targetOfPath } from './serving/target.js';

/** Sends each request to a site or to the service. Sites go round the router, as a hit needs none of it. */
export function createListener(options: ServiceOptions): RequestListener {
  const { press } = options;
  const metrics = new Metrics(press);
  const service = serviceRoutes(options, metrics);

  /** Undefined for a request to the service itself. */
  function targetOf({ url = '/', headers }: IncomingMessage): Target | undefined {
    const split = splitUrl(url);
    return (
      targetOfHost(press, headers.host ?? '', split) ??
      (SERVICE_PATH.test(split.path) ? undefined : targetOfPath(press, split))
    );
  }

  const inFull = getRequestListener(
    async (request, bindings) => {
      const target = targetOf((bindings as HttpBindings).incoming);
      const response = await (target
        ? serveSite(press, target, bindings as HttpBindings)
        : service.fetch(request, bindings));
      metrics.count(
        target ? 'site' : 'service',
        response.status,
        response.headers.get('Cache-Status') ?? undefined,
      );
      return response;
    },
    {
      hostname: press.addresses.service.host,
      errorHandler(error) {
        if ((error as Error).name === 'RequestError') {
          return problemResponse(new Problem('bad-request', 'the URL or the Host header is malformed'));
        }
        press.log.error({ err: error }, 'request failed');
        return problemResponse(Problem.from(error));
      },
    },
  );

  return (request, response) => {
    const target = targetOf(request);
    const served = target && serveReady(press, target, request, response);
    if (served) metrics.count('site', served.status, served.output?.kind === 'rendered' ? 'hit' : undefined);
    else void inFull(request, response);
  };
}
