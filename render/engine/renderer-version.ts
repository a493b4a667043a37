import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { VERSION } from '../../common/version.js';

const CODE_ROOT = fileURLToPath(new URL('../../', import.meta.url));
/** Everything in these folders counts, templates and style sheets included, and so does whatever it imports. */
const RENDERING = ['contract', 'text', 'sandbox', 'markup', 'feeds', 'dialects', 'engine/worker'];
/** Workers import this code only to fetch bytes by their hash, so it cannot change an output. */
const IGNORED = /^storage[/\\](sqlite[/\\]|reader\.js)/;
const IMPORT = /\b(?:from|import|require|resolve) ?\(?['`]([.@\w][\w@./-]*)/g;

/**
 * A hash of all that can change an output: the rendering code, the installed versions of the packages
 * that it uses, and Node's locale data. It is in every cache key, so an upgrade never serves old output.
 */
export function rendererVersion(root = CODE_ROOT): string {
  const hash = createHash('sha256').update(`${VERSION} ${process.versions.icu} ${process.versions.tz}`);
  const files = new Set(RENDERING.flatMap((folder) => listFiles(join(root, 'render', folder))));
  const packages = new Set<string>();

  // Iterating over a Set also visits what is added on the way.
  for (const file of files) {
    const name = relative(root, file);
    if (IGNORED.test(name)) continue;
    const text = readFileSync(file, 'utf8');
    hash.update(`${name}\0${text}\0`);
    for (const [, specifier = ''] of file.endsWith('.js') ? text.matchAll(IMPORT) : []) {
      const found = specifier.startsWith('.')
        ? join(dirname(file), specifier)
        : findManifest(specifier, file);
      if (found && statSync(found, { throwIfNoEntry: false })?.isFile())
        (specifier.startsWith('.') ? files : packages).add(found);
    }
  }
  for (const manifest of packages) {
    const { name, version, dependencies = {} } = JSON.parse(readFileSync(manifest, 'utf8'));
    hash.update(`${name}@${version}\0`);
    for (const dependency of Object.keys(dependencies)) {
      const found = findManifest(dependency, manifest);
      if (found) packages.add(found);
    }
  }
  return hash.digest('hex');
}

const listFiles = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.\w+$/.test(name))
    .sort()
    .map((name) => join(folder, name));

/** The `package.json` of the installed package that a file imports from. */
function findManifest(specifier: string, importer: string): string | undefined {
  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
  const folders = createRequire(importer).resolve.paths(name) ?? [];
  return folders.map((folder) => join(folder, name, 'package.json')).find(existsSync);
}
