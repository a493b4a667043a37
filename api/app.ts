import type { RequestListener } from 'node:http';
import { getRequestListener, type HttpBindings } from '@hono/node-server';
import { Problem } from '../storage/problem.js';
import { problemResponse } from './problem-response.js';
import { SERVICE_PATH, type ServiceOptions, serviceRoutes } from './service-routes.js';
import { serveSite } from './serving/serve.js';
import { splitUrl, targetOfHost, targetOfPath } from './serving/target.js';

/** Sends each request to a site or to the service. Sites go round the router, as a hit needs none of it. */
export function createListener(options: ServiceOptions): RequestListener {
  const { press } = options;
  const service = serviceRoutes(options);

  return getRequestListener(
    (request, bindings) => {
      const { incoming } = bindings as HttpBindings;
      const url = splitUrl(incoming.url ?? '/');
      const hosted = targetOfHost(press, incoming.headers.host ?? '', url);
      if (!hosted && SERVICE_PATH.test(url.path)) return service.fetch(request, bindings);
      return serveSite(press, hosted ?? targetOfPath(press, url), bindings as HttpBindings);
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
}
