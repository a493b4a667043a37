import { readdirSync, readFileSync } from 'node:fs';
import { Hono } from 'hono';
import { openApiDocument } from '../openapi.js';
import { mediaTypeOf } from '../serving/media-types.js';

const PAGE = new URL('page/', import.meta.url);

/** Only the console's own files run, and nothing can become markup from a string. */
const HEADERS = {
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "connect-src 'self'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; '),
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-cache',
};

export function consoleRoutes(): Hono {
  const app = new Hono();
  for (const name of readdirSync(PAGE)) {
    const text = readFileSync(new URL(name, PAGE), 'utf8');
    const headers = { ...HEADERS, 'Content-Type': mediaTypeOf({ name }) };
    app.on('GET', name === 'index.html' ? ['/console', '/console/'] : [`/console/${name}`], (c) =>
      c.body(text, 200, headers),
    );
  }
  return app.get('/console/openapi.json', (c) => c.json(openApiDocument(), 200, HEADERS));
}
