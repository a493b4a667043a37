/**
 * Runs a bundle from the bytecode that the build recorded for it. Compiling the three bundles took a quarter of a
 * small `lazypress build`. V8 refuses bytecode that was made under other flags, and then compiles as usual.
 */
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Script } from 'node:vm';
import { sha256 } from './hash.js';

export interface Bundle {
  script: Script;
  cacheFile: string;
  run(): void;
}

/** `entry` is the file that Node started from. Its code is beside it, as `scripts/bundle.ts` wrote it. */
export function compileBundle(entry: string): Bundle {
  const filename = entry.replace(/\.cjs$/, '.code.js');
  const code = readFileSync(filename);
  // V8 checks no more of the code than its length, and not which build of Node it is in.
  const key = sha256(`${sha256(code)} ${process.version} ${process.platform} ${process.arch}`);
  const cacheFile = `${filename}.${key.slice(0, 16)}.cache`;
  const cachedData = existsSync(cacheFile) ? readFileSync(cacheFile) : undefined;
  const script = new Script(code.toString(), { filename, cachedData });
  return {
    script,
    cacheFile,
    run: () => script.runInThisContext()(createRequire(entry), entry, (name: string) => import(name)),
  };
}
