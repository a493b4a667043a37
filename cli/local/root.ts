import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Problem } from '../../common/problem.js';
import { DIALECT_ROOT_MARKERS } from '../../render/dialects/registry.js';

export interface RootOptions {
  /** `-C`: the folder to start in. */
  directory?: string;
}

const ROOT_MARKERS = ['lazypress.yaml', 'lazypress.yml', ...DIALECT_ROOT_MARKERS];

/**
 * The site's root: the named folder, or else the nearest one up to the repository's root that looks like a
 * site.
 */
export function findRoot(named: string | undefined, { directory = '.' }: RootOptions): string {
  const start = resolve(directory, named ?? '.');
  if (!statSync(start, { throwIfNoEntry: false })?.isDirectory())
    throw new Problem('not-found', `${start} is not a folder`);
  for (let folder = start; !named; folder = dirname(folder)) {
    if (ROOT_MARKERS.some((marker) => existsSync(join(folder, marker)))) return folder;
    if (folder === dirname(folder) || existsSync(join(folder, '.git'))) break;
  }
  return start;
}
