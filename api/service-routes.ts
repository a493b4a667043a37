import type { HttpBindings } from '@hono/node-server';
import { Hono } from 'hono';
import type { Press } from '../render/engine/press.js';
import { Problem } from '../storage/problem.js';
import { Gate } from './auth.js';
import { consoleRoutes } from './console/routes.js';
import type { Metrics } from './metrics.js';
import { API_PREFIX, openApiYaml } from './openapi.js';
import { perform } from './operation.js';
import { OPERATIONS } from './operations/all.js';
import { problemResponse, statusOf } from './problem-response.js';

export interface ServiceOptions {
  press: Press;
  adminToken: string;
}

/** The paths that the service keeps for itself on its own host. */
export const SERVICE_PATH = /^\/(api\/v1(\/|$)|console(\/|$)|(openapi\.yaml|healthz|readyz|metrics)$)/;

export function serviceRoutes(
  { press, adminToken }: ServiceOptions,
  { registry }: Metrics,
): Hono<{ Bindings: HttpBindings }> {
  const app = new Hono<{ Bindings: HttpBindings }>();
  const gate = new Gate(adminToken, press.storage.store.tokens);
  const { log } = press;

  app.get('/healthz', (c) => c.json({ status: 'ok' }));
  app.get('/readyz', async (c) => {
    await press.storage.store.ping();
    return c.json({ status: 'ok' });
  });
  app.get('/metrics', async (c) => {
    await gate.admit(c, 'admin');
    return c.body(await registry.metrics(), 200, { 'Content-Type': registry.contentType });
  });
  app.get('/openapi.yaml', (c) => c.body(openApiYaml(), 200, { 'Content-Type': 'application/yaml' }));

  app.route('/', consoleRoutes());

  app.use(`${API_PREFIX}/*`, async (c, next) => {
    const started = performance.now();
    await next();
    const ms = Math.round(performance.now() - started);
    log.info({ method: c.req.method, path: c.req.path, status: c.res.status, ms }, 'request');
  });

  const routeOf = (path: string): string =>
    API_PREFIX + path.replace(/\{(\w+)\}/g, ':$1').replace(':path', ':path{.+}');
  for (const operation of OPERATIONS) {
    app.on(operation.method, routeOf(operation.path), async (c) => {
      await gate.admit(c, operation.access);
      return perform(operation, press, c);
    });
  }
  for (const path of new Set(OPERATIONS.map((operation) => operation.path))) {
    const allowed = OPERATIONS.flatMap((each) => (each.path === path ? each.method : [])).join(', ');
    const problem = new Problem('method-not-allowed', `this route takes ${allowed}`);
    app.all(routeOf(path), () => problemResponse(problem, { headers: { Allow: allowed } }));
  }

  app.notFound((c) => problemResponse(new Problem('not-found', `there is no route ${c.req.path}`)));
  app.onError((error, c) => {
    const problem = Problem.from(error);
    if (statusOf(problem) >= 500)
      log.error({ path: c.req.path, err: problem.cause ?? problem }, 'request failed');
    return problemResponse(problem);
  });
  return app;
}
