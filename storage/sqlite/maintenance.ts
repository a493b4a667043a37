/** Backup and verification. Both only read, so the service may be running. */

import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { sha256 } from '../../common/hash.js';
import { Problem } from '../../common/problem.js';
import { Trees } from '../tree/trees.js';
import { SqliteBlobReader } from './blobs.js';
import { type Connection, openForReading, refuseNewer } from './database.js';

async function withDatabase<T>(file: string, use: (db: Connection) => T | Promise<T>): Promise<T> {
  if (!existsSync(file))
    throw new Problem('not-found', `there is no store at ${file}; LAZYPRESS_DATA_DIR says where it is`);
  refuseNewer(file, 'sources');
  const db = openForReading(file);
  try {
    return await use(db);
  } finally {
    db.close();
  }
}

/** Writes a consistent copy. `to` is replaced only once the copy is complete. */
export function backUp(file: string, to: string): Promise<void> {
  return withDatabase(file, (db) => {
    const partial = `${to}.${process.pid}.partial`;
    try {
      // Mode 600, because the copy holds the sites' secrets.
      writeFileSync(partial, '', { mode: 0o600 });
      db.prepare('VACUUM INTO ?').run(partial);
      writeFileSync(partial, '', { flag: 'a', flush: true });
      renameSync(partial, to);
    } finally {
      rmSync(partial, { force: true });
    }
  });
}

/** Checks the database's own structure, every blob against its hash, and that every revision is whole. */
export function verify(file: string): Promise<{ blobs: number; errors: string[] }> {
  return withDatabase(file, async (db) => {
    db.exec('BEGIN');
    const errors = db
      .prepare<[], string>('PRAGMA integrity_check')
      .pluck()
      .all()
      .filter((line) => line !== 'ok');
    const blobs = new SqliteBlobReader(db);
    const intact = new Set<string>();
    const hashes = db.prepare<[], string>('SELECT hash FROM blobs').pluck().all();
    for (const hash of hashes) {
      if ((await blobs.read(hash).then(sha256, () => undefined)) === hash) intact.add(hash);
      else errors.push(`blob ${hash} does not match its hash`);
    }

    const trees = new Trees(blobs);
    let seen = new Set<string>();
    for (const { site, id, tree } of db
      .prepare<[], { site: string; id: string; tree: string }>('SELECT site, id, tree FROM revisions')
      .all()) {
      try {
        for await (const files of trees.walkFiles([tree], seen)) {
          const lost = files.find(({ hash }) => !intact.has(hash));
          if (lost) throw new Error(`it needs blob ${lost.hash}`);
        }
      } catch (error) {
        errors.push(`revision ${id} of ${site} is not whole: ${(error as Error).message}`);
        // The next revision may share the damaged part, and must not pass over it.
        seen = new Set();
      }
    }
    return { blobs: hashes.length, errors };
  });
}
