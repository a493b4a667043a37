/** Which files of a local folder are a site's sources. Every command takes the same ones. */
import { existsSync, readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { decodeText } from '../../render/text/encoding.js';
import { isExecutable } from '../../storage/archive/entry.js';
import type { LocalEntry } from '../../storage/import/folder.js';
import { sourcesFile } from '../../storage/sqlite/files.js';
import { isJunkPath } from '../../storage/tree/paths.js';
import { RECORD_FILE, readRecord } from './record.js';

/** A `.gitignore`, and the folder that it is in. */
interface Rules {
  folder: string;
  patterns: Ignore;
}

/** Leaves out what git ignores, what `build` wrote, and a service's data folder. */
export function listSources(root: string): LocalEntry[] {
  const entries: LocalEntry[] = [];
  const built = new Set<string>();

  function walk(folder: string, prefix: string, outer: Rules[]): void {
    const rules = [...rulesIn(folder), ...outer];
    for (const name of Object.keys(readRecord(folder)?.files ?? {})) built.add(prefix + name);
    for (const entry of readdirSync(folder, { withFileTypes: true }).sort((a, b) =>
      a.name < b.name ? -1 : 1,
    )) {
      const path = prefix + entry.name;
      const file = join(folder, entry.name);
      if (
        isJunkPath(path) ||
        entry.name === RECORD_FILE ||
        built.has(path) ||
        isIgnored(rules, file, entry.isDirectory())
      )
        continue;
      if (entry.isSymbolicLink()) {
        entries.push({ kind: 'symlink', path, target: readlinkSync(file) });
      } else if (entry.isFile()) {
        entries.push(localFile(path, file));
      } else if (entry.isDirectory() && !readRecord(file)?.ownsFolder && !existsSync(sourcesFile(file))) {
        entries.push({ kind: 'folder', path });
        walk(file, `${path}/`, rules);
      }
    }
  }

  walk(root, '', rulesAbove(root));
  return entries;
}

export function localFile(path: string, file: string): LocalEntry {
  const { size, mode, ctimeMs } = statSync(file);
  return { kind: 'file', path, file, size, executable: isExecutable(mode), modified: ctimeMs };
}

function rulesIn(folder: string): Rules[] {
  const file = join(folder, '.gitignore');
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return [];
  const text = decodeText(readFileSync(file), file, () => {});
  return [{ folder, patterns: ignore({ ignorecase: false, allowRelativePaths: true }).add(text) }];
}

/** The ignore rules of the enclosing repository. They are dropped if they ignore the site's own folder. */
function rulesAbove(root: string): Rules[] {
  const rules: Rules[] = [];
  for (let folder = root; !existsSync(join(folder, '.git')); folder = dirname(folder)) {
    if (folder === dirname(folder)) return [];
    rules.push(...rulesIn(dirname(folder)));
  }
  return isIgnored(rules, root, true) ? [] : rules;
}

/** The nearest `.gitignore` that matches the path decides. */
function isIgnored(rules: Rules[], file: string, isFolder: boolean): boolean {
  for (const { folder, patterns } of rules) {
    const { ignored, unignored } = patterns.test(
      relative(folder, file).replaceAll(sep, '/') + (isFolder ? '/' : ''),
    );
    if (ignored || unignored) return ignored;
  }
  return false;
}
