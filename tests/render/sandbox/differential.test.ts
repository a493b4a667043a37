/**
 * Runs idioms in the sandbox and under the machine's own bash, sed and awk. The rule is "right, or a warning".
 * `more-idioms.txt` has one on each line, with ⏎ for a line break.
 */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { folderOf, readFolder } from '../../support/archives.js';
import { need } from '../../support/programs.js';
import { useRenderer } from '../../support/renderer.js';

const client = useRenderer();
const inSiteFolder = Object.fromEntries(
  Object.entries(readFolder('tests/fixtures/shell/folder')).map(([name, bytes]) => [`site/${name}`, bytes]),
);
const RECORDED = JSON.parse(readFileSync('tests/fixtures/shell/idioms.json', 'utf8'));
const MORE = readFileSync('tests/fixtures/shell/more-idioms.txt', 'utf8')
  .trimEnd()
  .split('\n')
  .map((line) => line.replaceAll('⏎', '\n'));
const SCRIPTS = [...RECORDED.map(({ script }) => script), ...MORE];
const MAX_WARNED = 6;

function runNatively(script) {
  const [temporary, site] = [folderOf(), join(folderOf(inSiteFolder), 'site')];
  const env = { PATH: process.env.PATH, LC_ALL: 'C.UTF-8', TZ: 'UTC', HOME: temporary, TMPDIR: temporary };
  const { stdout } = spawnSync('bash', ['-c', script.replaceAll('/tmp', temporary)], {
    cwd: site,
    env,
    input: '',
    encoding: 'utf8',
  });
  return stdout.replaceAll(temporary, '/tmp');
}

const results = new Map();
beforeAll(async () => {
  // Each idiom has a page, and so a shell of its own. Base64 keeps its output from being read as markup.
  const files = SCRIPTS.flatMap((script, n) => [
    [`scripts/${n}`, script],
    [`${n}.phtml`, `[$$(cd site; bash ../scripts/${n} >/tmp/.out; base64 -w0 /tmp/.out)]`],
  ]);
  const site = await client.publish({
    ...inSiteFolder,
    ...Object.fromEntries(files),
    '_layout.html': '{CONTENT}',
  });
  const diagnostics = await site.check();
  for (const [n, script] of SCRIPTS.entries()) {
    const output = Buffer.from(/\[([^\]]*)/.exec(await site.text(`/${n}/`))?.[1] ?? '', 'base64').toString();
    results.set(script, { output, hasWarning: diagnostics.some(({ path }) => path === `${n}.phtml`) });
  }
}, 120_000);

const expectRightOrWarned = (scripts, reference) => {
  const differing = scripts
    .map((script) => ({ script, expected: reference(script), ...results.get(script) }))
    .filter(({ output, expected }) => output !== expected);
  expect(differing.filter(({ hasWarning }) => !hasWarning)).toEqual([]);
  expect(differing.length).toBeLessThanOrEqual(MAX_WARNED);
};

it('the recorded idioms print what bash did, or warn', () =>
  expectRightOrWarned(
    RECORDED.map(({ script }) => script),
    (script) => RECORDED.find((each) => each.script === script).output,
  ));

describe("against this machine's tools", () => {
  it('every idiom prints the same, or warns', () => {
    need('bash', 'GNU sed', 'GNU awk', 'GNU sort', 'GNU bc', 'GNU envsubst', 'jq', 'column');
    expectRightOrWarned(SCRIPTS, runNatively);
  });
});
