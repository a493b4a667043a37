import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const require = createRequire(import.meta.url);
const manifest = require('../../../package.json') as {
  version: string;
  dependencies: Record<string, string>;
};

export const VERSION = manifest.version;

/**
 * A hash of the code that renders: ours, our dependencies' versions, and Node's locale data. It is
 * part of every cache key, so an upgrade can never serve what an older renderer made.
 */
export function rendererVersion(): string {
  const hash = createHash('sha256').update(`${VERSION} ${process.versions.icu} ${process.versions.tz}`);
  const folder = fileURLToPath(new URL('..', import.meta.url));
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
    if (/\.\w+$/.test(name)) hash.update(name).update(readFileSync(join(folder, name)));
  }
  for (const name of Object.keys(manifest.dependencies)) {
    const candidates = (require.resolve.paths(name) ?? []).map((path) => join(path, name, 'package.json'));
    const installed = candidates.find(existsSync);
    if (installed) hash.update(`${name}@${require(installed).version}`);
  }
  return hash.digest('hex');
}
