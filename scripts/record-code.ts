/** Records the bytecode that `common/code-cache.ts` loads: every function that a sample build runs. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import v8 from 'node:v8';
import { parentPort } from 'node:worker_threads';
import { compileBundle } from '../common/code-cache.js';

/** Builds the sample site, with entry files that call `runAndRecord`. */
export function buildSample(): void {
  const work = mkdtempSync(join(tmpdir(), 'lazypress-sample-'));
  const { status, stderr } = spawnSync(
    process.execPath,
    ['dist/cli/main.js', 'build', 'examples/blog', '--quiet', '--output', join(work, 'out')],
    { env: { XDG_CACHE_HOME: work, LAZYPRESS_WORKERS: '1' }, encoding: 'utf8' },
  );
  rmSync(work, { recursive: true });
  if (status !== 0) console.warn(`lazypress will start more slowly, since a sample build failed: ${stderr}`);
}

export function runAndRecord(entry: string): void {
  const { script, cacheFile, run } = compileBundle(entry);
  const record = (): void => writeFileSync(cacheFile, script.createCachedData());
  // The bytecode must be recorded under the flags that it will be loaded under.
  v8.setFlagsFromString = () => {};
  // Workers and the storage thread are ended without warning, so they record before each reply.
  const recordingFirst = <Send extends (...args: never[]) => unknown>(send: Send): Send =>
    ((...args) => {
      record();
      return send(...args);
    }) as Send;
  if (parentPort) parentPort.postMessage = recordingFirst(parentPort.postMessage.bind(parentPort));
  else if (process.send) process.send = recordingFirst(process.send.bind(process));
  else process.on('exit', record);
  run();
}
