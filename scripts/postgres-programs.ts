import { type SpawnSyncOptions, spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

/** Debian keeps the server's programs off the path, in a folder for each version. */
const DEBIAN = '/usr/lib/postgresql';
const NOBODY = 65534;

/** PostgreSQL refuses to run as root, so root runs it as nobody. */
export const POSTGRES_USER: SpawnSyncOptions =
  process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY, cwd: tmpdir() } : {};

/** The folder with `initdb` and `postgres`, if PostgreSQL's server is installed. */
export function findPostgresPrograms(): string | undefined {
  return candidateFolders().find((folder) => {
    const initdb = join(folder, 'initdb');
    return existsSync(initdb) && spawnSync(initdb, ['--version'], POSTGRES_USER).status === 0;
  });
}

function candidateFolders(): string[] {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : [];
  return [
    ...(process.env.PATH?.split(delimiter) ?? []),
    ...versions.map((each) => join(DEBIAN, each, 'bin')),
  ];
}
