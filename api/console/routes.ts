import { readdirSync, readFileSync } from 'node:fs';
import { Hono } from 'hono';

import { mediaType } from '../serving/media-types.js';

const PAGE = new URL('page/', import.meta.url);

/** The console's CSP allows only its own scripts, and Trusted Types forbid building HTML from strings. */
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

export function consoleRoutes(openApiDocument: () => object): Hono {
  const app = new Hono();
  for (const name of readdirSync(PAGE)) {
    const text = readFileSync(new URL(name, PAGE), 'utf8');
    const headers = { ...HEADERS, 'Content-Type': mediaType({ name }) };
    app.on('GET', name === 'index.html' ? ['/console', '/console/'] : [`/console/${name}`], (c) =>
      c.body(text, 200, headers),
    );
  }
  return app.get('/console/openapi.json', (c) => c.json(openApiDocument(), 200, HEADERS));
}
