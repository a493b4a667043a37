import { readdirSync } from 'node:fs';
import { posix } from 'node:path';
import { Hono } from 'hono';
import { readAsset } from '../../common/assets.js';
import { mediaType } from './media-types.js';

const SCRIPTS = '../../bundle/console/';
const PAGE_FILES = ['index.html', 'console.css', 'controls.css'].map((name) => `../../console/${name}`);

/** The console's CSP allows only its own scripts, and Trusted Types forbid building HTML from strings. */
const HEADERS = {
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "connect-src 'self'",
    "frame-src 'self'",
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
  const scripts = readdirSync(new URL(SCRIPTS, import.meta.url)).map((name) => SCRIPTS + name);
  for (const file of [...PAGE_FILES, ...scripts]) {
    const name = posix.basename(file);
    app.on('GET', name === 'index.html' ? ['/console', '/console/'] : [`/console/${name}`], (c) =>
      c.body(readAsset(import.meta.url, file), 200, { ...HEADERS, 'Content-Type': mediaType({ name }) }),
    );
  }
  return app.get('/console/openapi.json', (c) => c.json(openApiDocument(), 200, HEADERS));
}
