import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';

/** The rules of other dialects that exist after one dialect is loaded, in a process that has loaded nothing else. */
function rulesAfterLoading(dialect) {
  const script = `
    import { findRule } from '#lazypress/render/contract/rule';
    import { loadDialect } from '#lazypress/render/dialects/registry';
    await loadDialect('${dialect}');
    console.log(['jekyll/page', 'plain/page', 'kagami/page', 'literate/page'].filter(findRule).join());`;
  return String(execFileSync(process.execPath, ['--input-type=module', '-e', script])).trim();
}

it('loading one dialect loads no other', () => {
  expect(rulesAfterLoading('jekyll')).toBe('jekyll/page');
  expect(rulesAfterLoading('mkdocs')).toBe('');
});
