import { createReadStream } from 'node:fs';
import { readdir, readlink, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { isLitter } from '../paths.js';
import { type Incoming, isExecutable } from './incoming.js';

/** Reads a local folder. Links are passed on as links, and never followed on the host. */
export async function* readFolder(root: string, prefix = ''): AsyncGenerator<Incoming> {
  for (const entry of await readdir(join(root, prefix), { withFileTypes: true })) {
    const path = prefix + entry.name;
    const file = join(root, path);
    if (isLitter(path)) continue;
    if (entry.isSymbolicLink()) {
      yield { kind: 'symlink', path, target: await readlink(file) };
    } else if (entry.isDirectory()) {
      yield { kind: 'folder', path };
      yield* readFolder(root, `${path}/`);
    } else if (entry.isFile()) {
      const executable = isExecutable((await stat(file)).mode);
      yield { kind: 'file', path, executable, content: createReadStream(file) };
    }
  }
}
