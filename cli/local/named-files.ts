/** `lazypress build a.js b.js`: the pages of the named files, side by side in one folder, as Docco makes them. */

import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { Problem } from '../../common/problem.js';
import type { LocalEntry } from '../../storage/import/folder.js';
import { localFile } from './listing.js';

/** Whether the command's arguments name files, and not a site's folder. */
export const namesFiles = (args: string[], directory = '.'): boolean =>
  args.length > 1 ||
  (args[0] !== undefined &&
    statSync(resolve(directory, args[0]), { throwIfNoEntry: false })?.isFile() === true);

/** The files as the sources of a flat site. */
export function listNamedFiles(args: string[], directory = '.'): LocalEntry[] {
  const files = new Map<string, string>();
  for (const path of args) {
    const file = resolve(directory, path);
    const name = basename(path).normalize('NFC');
    if (!statSync(file, { throwIfNoEntry: false })?.isFile())
      throw new Problem('not-found', 'there is no such file', { path });
    if ((files.get(name) ?? file) !== file)
      throw new Problem('invalid', `another file is also called ${name}; build their folder instead`, {
        path,
      });
    files.set(name, file);
  }
  return Array.from(files, ([name, file]) => localFile(name, file));
}
