import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { expect, it, vi } from 'vitest';
import { readConfig } from '#lazypress/cli/config';
import { loadEveryDialect } from '#lazypress/render/dialects/registry';
import { withHeadExpanded } from '#lazypress/render/markup/schmaltz/expand';
import { highlight } from '#lazypress/render/text/highlight';

it('a grammar loads when code needs it', async () => {
  const grammars = () =>
    Object.keys(createRequire(import.meta.url).cache)
      .filter((file) => file.includes('highlight.js/lib/languages/'))
      .map((file) => basename(file));
  await loadEveryDialect();
  expect(grammars()).toEqual([]);
  highlight('x = 1', 'python');
  expect(grammars()).toEqual(['python.js']);
});

it('Scheme starts when a document has a form to run', async () => {
  const { limits } = readConfig({});
  const started = vi.spyOn(WebAssembly, 'instantiate');
  await loadEveryDialect();
  await withHeadExpanded('a.md.schmaltz', '# A', undefined, limits);
  expect(started).not.toHaveBeenCalled();
  await withHeadExpanded('a.md.schmaltz', '# #,1', undefined, limits);
  expect(started).toHaveBeenCalled();
});
