import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';

/** Test files share a process, so what is loaded can only be seen in a new one. */
function inNewProcess(script) {
  const prelude =
    "const { loadDialect } = await import('#lazypress/render/dialects/registry'); await loadDialect('plain'); const seen = [];";
  const args = ['--input-type=module', '-e', `${prelude} ${script}; console.log(JSON.stringify(seen));`];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

it('a grammar loads when code needs it', () => {
  const seen = inNewProcess(`
    const { cache } = (await import('node:module')).createRequire(process.cwd() + '/');
    const look = () => seen.push(Object.keys(cache).flatMap((file) => file.split('highlight.js/lib/languages/')[1] ?? []));
    look();
    (await import('#lazypress/render/text/highlight')).highlight('x = 1', 'python');
    look()`);
  expect(seen).toEqual([[], ['python.js']]);
});

it('Scheme starts when a document has a form to run', () => {
  const seen = inNewProcess(`
    const { limits } = (await import('#lazypress/cli/config')).readConfig({});
    const { withHeadExpanded } = await import('#lazypress/render/markup/schmaltz/expand');
    const { instantiate } = WebAssembly;
    let isStarted = false;
    WebAssembly.instantiate = (...args) => ((isStarted = true), instantiate(...args));
    for (const text of ['# A', '# #,1']) {
      await withHeadExpanded('a.md.schmaltz', text, undefined, limits);
      seen.push(isStarted);
    }`);
  expect(seen).toEqual([false, true]);
});
