import { buffer } from 'node:stream/consumers';
import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import { z } from 'zod';
import type { Guard } from '../render/engine/hosting/publisher.js';
import type { Press } from '../render/engine/press.js';
import { Problem } from '../storage/problem.js';
import { siteName } from './schemas.js';
import { bodyOf } from './upload.js';

export type HttpContext = Context<{ Bindings: HttpBindings }>;

export interface Call<Query = unknown, Body = unknown> {
  press: Press;
  c: HttpContext;
  /** The `{site}` of the path, checked. Empty if the path has none. */
  site: string;
  query: Query;
  body: Body;
  /** What `If-Match` asks for. */
  guard: Guard;
}

/** One route of the API. The router and `openapi.yaml` are both made from these. */
export interface Operation<Query = unknown, Body = unknown> {
  id: string;
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Below /api/v1, in OpenAPI's notation. A `{path}` may hold slashes. */
  path: string;
  summary: string;
  description?: string;
  /** `site` also admits that site's deploy tokens. */
  access: 'admin' | 'site' | 'anyone';
  query?: z.ZodType<Query>;
  /** Whether it heeds `If-Match`. */
  guarded?: boolean;
  json?: z.ZodType<Body>;
  /** What the body is, when the operation reads it for itself. */
  upload?: { description: string; multipart?: boolean };
  responses: Record<number, { description: string; json?: z.ZodType; types?: string[] }>;
  run(call: Call<Query, Body>): Promise<Response>;
}

export const operation = <Query, Body>(definition: Operation<Query, Body>): Operation =>
  definition as Operation;

/** Validates a request at the border, then runs its operation. */
export async function perform(operation: Operation, press: Press, c: HttpContext): Promise<Response> {
  const site = c.req.param('site');
  return operation.run({
    press,
    c,
    site: site === undefined ? '' : parse(siteName, site, 'site'),
    query: parse(operation.query ?? z.object({}), c.req.query(), 'query'),
    guard: {
      ifLive: c.req
        .header('if-match')
        ?.split(',')
        .map((tag) => tag.trim().replace(/^"(.*)"$/, '$1')),
    },
    body: operation.json && parse(operation.json, await readJson(press, c), 'body'),
  });
}

export function parse<Value>(schema: z.ZodType<Value>, input: unknown, what: string): Value {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const causes = result.error.issues.map(({ path, message }) => `${path.join('.') || what}: ${message}`);
  throw new Problem(what === 'body' ? 'invalid' : 'bad-request', causes.slice(0, 10).join('; '));
}

/** Content-Type is not asked for, so that a bare `curl -d` works. No body is an empty object. */
async function readJson({ limits }: Press, c: HttpContext): Promise<unknown> {
  return parseJson(new TextDecoder().decode(await buffer(bodyOf(c.env.incoming, limits, 'jsonBytes'))));
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.trim() || '{}');
  } catch (error) {
    // The parser's message quotes the body, which may hold a secret.
    const position = /at position \d+/.exec((error as Error).message)?.[0];
    throw new Problem('bad-request', `the body is not valid JSON${position ? ` ${position}` : ''}`);
  }
}
