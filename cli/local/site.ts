/** A local folder on the service's own engine, with a store that lasts as long as the command. */
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pino } from 'pino';
import { openPress, type Press } from '../../render/engine/press.js';
import type { View } from '../../render/engine/view.js';
import type { LocalEntry } from '../../storage/import/folder.js';
import { type Diagnostic, Problem } from '../../storage/problem.js';
import { readConfig } from '../config.js';
import { listSources, localFile } from './listing.js';
import type { Whereabouts } from './root.js';

export interface SiteOptions extends Whereabouts {
  rootUrl?: string;
  config?: string;
  dialect?: string;
  quiet?: boolean;
}

export const LOCAL_SITE = 'local';

export async function withPress<T>(use: (press: Press) => Promise<T>): Promise<T> {
  const config = readConfig(process.env);
  const dataDir = mkdtempSync(join(tmpdir(), 'lazypress-'));
  process.once('exit', () => rmSync(dataDir, { recursive: true, force: true }));
  const press = await openPress({
    ...config,
    dataDir,
    keptRevisions: 1,
    url: 'http://localhost',
    log: pino({ level: 'silent' }),
  });
  try {
    return await use(press);
  } finally {
    await press.close();
  }
}

/** The sources, with the file that `-c` names in the place of the site's own configuration. */
export function sourcesOf(root: string, { directory = '.', config }: SiteOptions): LocalEntry[] {
  const entries = listSources(root);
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

export async function openSite(
  press: Press,
  root: string,
  options: SiteOptions,
): Promise<{ view: View; diagnostics: Diagnostic[] }> {
  const entries = sourcesOf(root, options);
  if (entries.length === 0)
    throw new Problem('invalid', `${root} has no sources; "lazypress init" starts a site`);
  // They are in no revision, so only a pin keeps them from being collected.
  const { tree, diagnostics } = await press.upkeep.whileWriting(async () => {
    const imported = await press.storage.store.import({ kind: 'folder', entries }, press.importOptions);
    press.upkeep.pin(imported.tree);
    return imported;
  });
  const view = {
    id: tree,
    site: LOCAL_SITE,
    tree,
    dialect: options.dialect,
    baseUrl: options.rootUrl,
    clock: press.now(),
  };
  return { view, diagnostics };
}
