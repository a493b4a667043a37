/** Work on a store from outside. It only reads, so the service may be running. */

import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { sha256 } from '../blobs.js';
import { Problem } from '../problem.js';
import { Trees } from '../tree.js';
import { SqliteBlobReader } from './blobs.js';
import { type Connection, openForReading, refuseNewer } from './database.js';

async function reading<T>(file: string, use: (db: Connection) => T | Promise<T>): Promise<T> {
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

/** A copy as of one moment. `to` is replaced only by a whole one. */
export function backUp(file: string, to: string): Promise<void> {
  return reading(file, (db) => {
    const partial = `${to}.${process.pid}.partial`;
    try {
      // It holds sites' secrets.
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
export function verify(file: string): Promise<{ blobs: number; faults: string[] }> {
  return reading(file, async (db) => {
    db.exec('BEGIN');
    const faults = db
      .prepare<[], string>('PRAGMA integrity_check')
      .pluck()
      .all()
      .filter((line) => line !== 'ok');
    const blobs = new SqliteBlobReader(db);
    const sound = new Set<string>();
    const hashes = db.prepare<[], string>('SELECT hash FROM blobs').pluck().all();
    for (const hash of hashes) {
      if ((await blobs.read(hash).then(sha256, () => undefined)) === hash) sound.add(hash);
      else faults.push(`blob ${hash} does not match its hash`);
    }

    const trees = new Trees(blobs);
    let seen = new Set<string>();
    for (const { site, id, tree } of db
      .prepare<[], { site: string; id: string; tree: string }>('SELECT site, id, tree FROM revisions')
      .all()) {
      try {
        for await (const files of trees.filesIn([tree], seen)) {
          const lost = files.find(({ hash }) => !sound.has(hash));
          if (lost) throw new Error(`it needs blob ${lost.hash}`);
        }
      } catch (error) {
        faults.push(`revision ${id} of ${site} is not whole: ${(error as Error).message}`);
        // The next revision may share the damaged part, and must not pass over it.
        seen = new Set();
      }
    }
    return { blobs: hashes.length, faults };
  });
}
