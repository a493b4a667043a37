import { buffer } from 'node:stream/consumers';
import * as z from 'zod';
import type { Limits } from '../../common/limits.js';
import type { Precondition } from '../../storage/backend.js';
import type { Access, HttpContext } from '../auth/authorize.js';
import { parse, parseJson } from '../http/parse.js';
import { readBody } from '../http/upload.js';
import { siteName } from './schemas.js';

export type ResponseHeader =
  'ETag' | 'Content-Disposition' | 'Content-Length' | 'Lazypress-Warnings' | 'Cache-Control';

/** A request after validation. */
export interface OperationInput<Query = unknown, Body = unknown> {
  c: HttpContext;
  /** The validated `{site}` parameter. Empty if the route has none. */
  site: string;
  query: Query;
  body: Body;
  /** What must still hold when a change is committed: `If-Match`, and the deploy token. */
  precondition: Precondition;
}

/** The description of one API route. The router and `openapi.yaml` are both built from these. */
export interface Operation<Query = unknown, Body = unknown> {
  id: string;
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Below /api/v1, in OpenAPI's notation. A `{path}` may hold slashes. */
  path: string;
  summary: string;
  description?: string;
  access: Access;
  query?: z.ZodType<Query>;
  /** Whether the route honours `If-Match`. */
  hasPrecondition?: boolean;
  /** True for a route that answers while the database is out of reach. */
  worksOffline?: boolean;
  json?: z.ZodType<Body>;
  /** Describes a body that the handler reads as a stream. */
  upload?: { description: string; multipart?: boolean };
  responses: Record<
    number,
    { description: string; json?: z.ZodType; types?: string[]; headers?: ResponseHeader[] }
  >;
}

type Handler<Query, Body> = (input: OperationInput<Query, Body>) => Promise<Response>;

export interface ApiRoute {
  operation: Operation;
  handle: Handler<unknown, unknown>;
}

/** Infers the types of an operation's query and body from its schemas. */
export const operation = <Query, Body>(definition: Operation<Query, Body>): Operation<Query, Body> =>
  definition;

export const route = <Query, Body>(
  operation: Operation<Query, Body>,
  handle: Handler<Query, Body>,
): ApiRoute => ({ operation, handle }) as ApiRoute;

/** Validates a request against its operation's schemas, then calls the handler. */
export async function runRoute(
  { operation, handle }: ApiRoute,
  c: HttpContext,
  limits: Limits,
  tokenHash?: string,
): Promise<Response> {
  const site = c.req.param('site');
  return handle({
    c,
    site: site === undefined ? '' : parse(siteName, site, 'site'),
    query: parse(operation.query ?? z.object({}), c.req.query(), 'query'),
    precondition: {
      tokenHash,
      ifLive: c.req
        .header('if-match')
        ?.split(',')
        .map((tag) => tag.trim().replace(/^"(.*)"$/, '$1')),
    },
    body: operation.json && parse(operation.json, await readJson(c, limits), 'body'),
  });
}

/** Ignores Content-Type, so that a bare `curl -d` works. An empty body counts as `{}`. */
async function readJson(c: HttpContext, limits: Limits): Promise<unknown> {
  return parseJson(new TextDecoder().decode(await buffer(readBody(c.env.incoming, limits, 'jsonBytes'))));
}
