import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Problem } from '../../common/problem.js';
import type { LocalEntry } from '../../storage/import/folder.js';
import { listSources, localFile } from './listing.js';
import type { RootOptions } from './root.js';
import { listVariablesFile } from './variables.js';

export interface SiteOptions extends RootOptions {
  rootUrl?: string;
  config?: string;
  dialect?: string;
  /** These files are the sources, in place of the root's. */
  files?: LocalEntry[];
  quiet?: boolean;
}

/** The sources, with the file that `-c` names in the place of the site's own configuration. */
export function listSiteSources(root: string, { directory = '.', config, files }: SiteOptions): LocalEntry[] {
  const entries = [...(files ?? listSources(root)), ...listVariablesFile(root)];
  const named = config ?? process.env.VIENNA_CONFIG;
  if (!named) return entries;
  const file = [resolve(directory, named), resolve(root, named)].find(existsSync);
  if (!file) throw new Problem('not-found', 'there is no such configuration file', { path: named });
  const path = /\.ya?ml$/i.test(file) ? 'lazypress.yaml' : '.vienna.sh';
  const others = entries.filter(
    (entry) => entry.path !== path && !(entry.kind === 'file' && entry.file === file),
  );
  return [...others, localFile(path, file)];
}
