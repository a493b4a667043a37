/** The environment variables of vienna, subtext and DOC AWK. Workers see no variable, so these reach them as settings. */

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { isAbsolute, join, relative } from 'node:path';
import { getOrAdd } from '../../common/once.js';
import { VARIABLES_FILE } from '../../render/contract/source-tree.js';
import type { LocalEntry } from '../../storage/import/folder.js';
import { localFile } from './listing.js';

const written = new Map<string, LocalEntry>();

/** The file that holds the variables' settings, if any is set. */
export function listVariablesFile(root: string): LocalEntry[] {
  const read = (name: string): string | undefined => process.env[name] || undefined;
  const inSite = (path: string): string => (isAbsolute(path) ? relative(root, path) : path);
  const readPaths = (name: string): string | undefined => read(name)?.split(':').map(inSite).join(':');
  const literate = {
    title: read('DOCAWK_TITLE'),
    comment: read('DOCAWK_COMMENT'),
    header: readPaths('DOCAWK_HEADER'),
    footer: readPaths('DOCAWK_FOOTER'),
    textfilter: read('DOCAWK_TEXTPROC'),
    codefilter: read('DOCAWK_CODEPROC'),
  };
  const json = JSON.stringify({
    st_sopath: readPaths('ST_SOPATH'),
    vienna_plugindir: readPaths('VIENNA_PLUGINDIR'),
    literate: Object.values(literate).some(Boolean) ? literate : undefined,
  });
  return json === '{}' ? [] : [getOrAdd(written, json, () => writeTemporary(json))];
}

function writeTemporary(json: string): LocalEntry {
  const folder = mkdtempSync(join(tmpdir(), 'lazypress-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(join(folder, VARIABLES_FILE), json);
  return localFile(VARIABLES_FILE, join(folder, VARIABLES_FILE));
}
