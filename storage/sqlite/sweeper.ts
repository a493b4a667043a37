import { setImmediate } from 'node:timers/promises';
import type { BlobSweeper } from '../backend.js';
import { Trees } from '../tree/trees.js';
import { SqliteBlobReader } from './blobs.js';
import { type Connection, shrink } from './database.js';

const BATCH = 200;
const NODES_BETWEEN_PAUSES = 100;

/** Mark and sweep, in steps short enough that the storage thread stays free for other work. */
export function sqliteSweeper(db: Connection): BlobSweeper {
  let nodes = new Set<string>();
  let files = new Set<string>();
  let unused: string[] = [];
  const isUsed = (hash: string): boolean => nodes.has(hash) || files.has(hash);
  const column = (sql: string): string[] => db.prepare<[], string>(sql).pluck().all();

  /** Marks the blobs in use. It skips nodes that are already marked, so marking again costs little. */
  async function mark(pinned: string[]): Promise<void> {
    const before = nodes.size;
    const roots = [...column('SELECT DISTINCT tree FROM revisions'), ...pinned];
    for await (const found of new Trees(new SqliteBlobReader(db)).walkFiles(roots, nodes)) {
      for (const { hash } of found) files.add(hash);
      if (nodes.size % NODES_BETWEEN_PAUSES === 0) await setImmediate();
    }
    if (nodes.size === before) return;
    for (const [hash, parts] of db
      .prepare<[], [string, string]>('SELECT hash, parts FROM blobs WHERE parts IS NOT NULL')
      .raw()
      .all()) {
      if (isUsed(hash)) for (const part of parts.split(' ')) files.add(part);
    }
  }

  return {
    async begin(pinned) {
      [nodes, files] = [new Set(), new Set()];
      await mark(pinned);
      // `sweep` deletes from the end, so a large blob goes before its parts and is never left without them.
      const all = [
        ...column('SELECT hash FROM blobs'),
        ...column('SELECT hash FROM blobs WHERE parts IS NOT NULL'),
      ];
      unused = all.filter((hash) => !isUsed(hash));
    },

    async sweep(pinned) {
      await mark(pinned);
      const remove = db.prepare('DELETE FROM blobs WHERE hash = ?');
      db.transaction(() => {
        for (const hash of unused.splice(-BATCH)) if (!isUsed(hash)) remove.run(hash);
      }).immediate();
      return unused.length > 0;
    },

    async end() {
      [nodes, files, unused] = [new Set(), new Set(), []];
      await shrink(db);
    },
  };
}
