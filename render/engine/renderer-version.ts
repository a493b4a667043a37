import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { once } from '../../common/once.js';
import { VERSION } from '../../common/version.js';

const CODE_ROOT = fileURLToPath(new URL('../../', import.meta.url));
/** Everything in these folders counts, templates and style sheets included, and so does whatever it imports. */
const RENDERING = [
  'contract',
  'text',
  'sandbox',
  'markup',
  'templates',
  'site',
  'generators',
  'theme',
  'dialects',
  'engine/worker',
];
/** Matches code such as `storage/reader.js`, which only fetches bytes by their hash and so cannot change an output. */
const UNHASHED_FILES = /^storage[/\\](sqlite[/\\]|(reader|blob-rows|blob-cache)\.js)/;
/** Captures the specifier in `from './a.js'`, `import('sass')` and `require.resolve('b/c')`. */
const IMPORT = /\b(?:from|import|require|resolve) ?\(?['`]([.@\w][\w@./-]*)/g;

/**
 * A hash of all that can change an output: the rendering code, the installed versions of the packages
 * that it uses, and Node's locale data. It is in every cache key, so an upgrade never serves old output.
 */
export function rendererVersion(root = CODE_ROOT, code = describeCode(root)): string {
  const hash = createHash('sha256').update(
    `${VERSION} ${process.versions.icu} ${process.versions.tz} ${code.hash}`,
  );
  const packages = new Set(findManifests(code.imported, join(root, 'index.js')));
  for (const manifest of packages) {
    const { name, version, dependencies = {} } = JSON.parse(readFileSync(manifest, 'utf8'));
    hash.update(`${name}@${version}\0`);
    for (const found of findManifests(Object.keys(dependencies), manifest)) packages.add(found);
  }
  return hash.digest('hex');
}

/** The version of this installation. The build has hashed its code already, so that starting is quicker. */
export const installedVersion = once(() =>
  rendererVersion(CODE_ROOT, JSON.parse(readFileSync(join(CODE_ROOT, CODE_DESCRIPTION), 'utf8'))),
);

export const CODE_DESCRIPTION = 'bundle/renderer.json';

/** The hash of the rendering code, and the packages that it imports. */
export function describeCode(root = CODE_ROOT): { hash: string; imported: string[] } {
  const hash = createHash('sha256');
  const files = new Set(RENDERING.flatMap((folder) => listFiles(join(root, 'render', folder))));
  const imported = new Set<string>();

  // Iterating over a Set also visits what is added on the way.
  for (const file of files) {
    const name = relative(root, file);
    if (UNHASHED_FILES.test(name)) continue;
    const text = readFileSync(file, 'utf8');
    hash.update(`${name}\0${text}\0`);
    for (const [, specifier = ''] of file.endsWith('.js') ? text.matchAll(IMPORT) : []) {
      if (!specifier.startsWith('.')) imported.add(specifier);
      else if (specifier.endsWith('.js')) files.add(join(dirname(file), specifier));
    }
  }
  return { hash: hash.digest('hex'), imported: [...imported] };
}

const listFiles = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.\w+$/.test(name))
    .sort()
    .map((name) => join(folder, name));

/** The `package.json` of each installed package that these specifiers name. */
function findManifests(specifiers: string[], importer: string): string[] {
  const folders = specifiers.length > 0 ? (createRequire(importer).resolve.paths('any-package') ?? []) : [];
  return specifiers.flatMap((specifier) => {
    const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
    return folders.map((folder) => join(folder, name, 'package.json')).find(existsSync) ?? [];
  });
}
