import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { DIALECT_SIGNS } from '../../render/dialects/registry.js';
import { Problem } from '../../storage/problem.js';

export interface Whereabouts {
  /** `-C`: the folder to start in. */
  directory?: string;
}

const SIGNS = ['lazypress.yaml', 'lazypress.yml', ...DIALECT_SIGNS];

/** The folder that was named; or else the nearest one, from here up to the repository's root, that looks like a site. */
export function findRoot(named: string | undefined, { directory = '.' }: Whereabouts): string {
  const start = resolve(directory, named ?? '.');
  if (!statSync(start, { throwIfNoEntry: false })?.isDirectory())
    throw new Problem('not-found', `${start} is not a folder`);
  for (let folder = start; !named; folder = dirname(folder)) {
    if (SIGNS.some((sign) => existsSync(join(folder, sign)))) return folder;
    if (folder === dirname(folder) || existsSync(join(folder, '.git'))) break;
  }
  return start;
}
