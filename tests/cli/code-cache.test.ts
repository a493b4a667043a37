import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readConfig } from '#lazypress/cli/config';
import { bundleFile } from '#lazypress/common/assets';
import { workerFlags } from '#lazypress/render/engine/pool/worker-process';
import { folderOf } from '../support/archives.js';

/** Evaluates `expression` in a new process, where `bundle` is the compiled one. */
const withBundle = (entry, expression, flags = []) =>
  execFileSync(
    process.execPath,
    [
      ...flags,
      '--print',
      `const bundle = require('./dist/bundle/code-cache.cjs').compileBundle(process.argv[1]); ${expression}`,
      entry,
    ],
    { encoding: 'utf8', env: {} },
  ).trim();

it.each([
  ['program', []],
  ['storage', []],
  ['worker', workerFlags(readConfig({}).limits.renderBytes)],
])('V8 takes the bytecode that was recorded for the %s', (name, flags) => {
  expect(withBundle(bundleFile(name), 'bundle.script.cachedDataRejected', flags)).toBe('false');
});

it('bytecode is not used for other code of the same length, nor when it is damaged', () => {
  const folder = folderOf({ 'a.code.js': '(function () { return "old" })' });
  const entry = join(folder, 'a.cjs');
  const save = (bytes) => withBundle(entry, `bundle.run(); fs.writeFileSync(bundle.cacheFile, ${bytes})`);
  save('bundle.script.createCachedData()');
  writeFileSync(join(folder, 'a.code.js'), '(function () { return "new" })');
  expect(withBundle(entry, 'bundle.run()')).toBe('new');
  save('bundle.script.createCachedData().subarray(0, 100)');
  expect(withBundle(entry, '[bundle.script.cachedDataRejected, bundle.run()].join()')).toBe('true,new');
});
