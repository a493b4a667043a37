import type { HttpBindings } from '@hono/node-server';
import { Hono } from 'hono';
import type { Limits } from '../common/limits.js';
import type { Log } from '../common/log.js';
import { Problem } from '../common/problem.js';
import type { Authorizer } from './auth/authorize.js';
import { problemResponse, problemStatus } from './http/problem-response.js';
import type { Metrics } from './metrics.js';
import { API_PREFIX, openApiDocument, openApiYaml } from './routes/openapi.js';
import type { ApiRoute } from './routes/operation.js';
import { runRoute } from './routes/operation.js';
import { consoleRoutes } from './serving/console.js';

export interface ServiceRoutesOptions {
  routes: ApiRoute[];
  authorizer: Authorizer;
  metrics: Metrics;
  limits: Limits;
  log: Log;
  checkReady(): Promise<object>;
  catchUp(): Promise<unknown>;
}

/** Everything on the service's own host that is not a site: the API, the console, health checks and metrics. */
export function serviceRoutes({
  routes,
  authorizer,
  metrics,
  limits,
  log,
  checkReady,
  catchUp,
}: ServiceRoutesOptions): Hono<{ Bindings: HttpBindings }> {
  const app = new Hono<{ Bindings: HttpBindings }>();
  const { registry } = metrics;
  const operations = routes.map(({ operation }) => operation);

  app.get('/healthz', (c) => c.json({ status: 'ok' }));
  app.get('/readyz', async (c) => c.json({ status: 'ok', ...(await checkReady()) }));
  app.get('/metrics', async (c) => {
    await authorizer.authorize(c, 'admin');
    return c.body(await registry.metrics(), 200, { 'Content-Type': registry.contentType });
  });
  app.get('/openapi.yaml', (c) =>
    c.body(openApiYaml(operations), 200, { 'Content-Type': 'application/yaml' }),
  );

  app.route(
    '/',
    consoleRoutes(() => openApiDocument(operations)),
  );

  app.use(`${API_PREFIX}/*`, async (c, next) => {
    const started = performance.now();
    await next();
    const ms = Math.round(performance.now() - started);
    log.info({ method: c.req.method, path: c.req.path, status: c.res.status, ms }, 'request');
  });

  const routeOf = (path: string): string =>
    API_PREFIX + path.replace(/\{(\w+)\}/g, ':$1').replace(':path', ':path{.+}');
  for (const route of routes) {
    const { operation } = route;
    app.on(operation.method, routeOf(operation.path), async (c) => {
      const tokenHash = await authorizer.authorize(c, operation.access);
      if (!operation.worksOffline) await catchUp();
      return runRoute(route, c, limits, tokenHash);
    });
  }
  for (const path of new Set(operations.map((operation) => operation.path))) {
    const allowed = operations.flatMap((each) => (each.path === path ? each.method : [])).join(', ');
    const problem = new Problem('method-not-allowed', `this route takes ${allowed}`);
    app.all(routeOf(path), () => problemResponse(problem, { headers: { Allow: allowed } }));
  }

  app.notFound((c) => problemResponse(new Problem('not-found', `there is no route ${c.req.path}`)));
  app.onError((error, c) => {
    const problem = Problem.from(error);
    if (problemStatus(problem) >= 500)
      log.error({ path: c.req.path, err: problem.cause ?? problem }, 'request failed');
    return problemResponse(problem);
  });
  return app;
}
