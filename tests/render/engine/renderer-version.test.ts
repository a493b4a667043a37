import { appendFileSync, cpSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { rendererVersion } from '#lazypress/render/engine/renderer-version';
import { folderOf, writeFiles } from '../../support/archives.js';

const root = join(folderOf(), 'dist');
cpSync('dist', root, { recursive: true });
symlinkSync(resolve('node_modules'), join(root, '../node_modules'));

function changesVersion(change) {
  const before = rendererVersion(root);
  change();
  return rendererVersion(root) !== before;
}

it.each([
  ['render/text/urls.js', true],
  ['render/theme/reading.css', true],
  ['render/sandbox/scheme/guest/library.scm', true],
  ['render/engine/worker/evaluator.js', true],
  ['storage/tree/trees.js', true],
  ['common/problem.js', true],
  ['hosting/git/delivery-queue.js', false],
  ['render/engine/pool/pool.js', false],
  ['render/engine/response-cache.js', false],
  ['storage/sql/deliveries.js', false],
  ['api/app.js', false],
])('whether an edit to %s empties the cache is %s', (file, expected) => {
  expect(changesVersion(() => appendFileSync(join(root, file), '\n'))).toBe(expected);
});

it.each([
  ['markdown-it', true],
  ['highlight.js', true],
  ['biwascheme', true],
  ['hono', false],
  ['pino', false],
])('whether an upgrade of %s empties the cache is %s', (name, expected) => {
  const manifest = JSON.stringify({ name, version: '99.0.0' });
  expect(changesVersion(() => writeFiles(root, { [`node_modules/${name}/package.json`]: manifest }))).toBe(
    expected,
  );
});
