import { setImmediate } from 'node:timers/promises';
import type { BlobSweeper } from '../backend.js';
import { RowBlobReader } from '../blob-rows.js';
import { Trees } from '../tree/trees.js';
import { lastChange } from './changes.js';
import type { Sql, SqlStore } from './store.js';

const BATCH = 200;
const NODES_BETWEEN_PAUSES = 100;

/** Mark and sweep, in steps short enough that the storage thread stays free for other work. */
export function sqlSweeper(store: SqlStore): BlobSweeper {
  const { replicas } = store;
  let nodes = new Set<string>();
  let files = new Set<string>();
  let unused: string[] = [];
  /** The last change before the unused blobs were listed. */
  let version = 0;
  let hasMetPins = false;
  const isUsed = (hash: string): boolean => nodes.has(hash) || files.has(hash);
  const listLarge = (db: Sql): Promise<{ hash: string; parts: string | null }[]> =>
    db.selectFrom('blobs').select(['hash', 'parts']).where('parts', 'is not', null).execute();

  /** Marks the blobs in use. It skips nodes that are already marked, so marking again costs little. */
  async function mark(db: Sql, pinned: string[]): Promise<void> {
    const before = nodes.size;
    const roots = (await db.selectFrom('revisions').select('tree').distinct().execute()).map(
      ({ tree }) => tree,
    );
    for await (const found of new Trees(new RowBlobReader(store.blobs)).walkFiles(
      [...roots, ...pinned],
      nodes,
    )) {
      for (const { hash } of found) files.add(hash);
      if (nodes.size % NODES_BETWEEN_PAUSES === 0) await setImmediate();
    }
    if (nodes.size === before) return;
    for (const { hash, parts } of await listLarge(db))
      if (isUsed(hash)) for (const part of parts?.split(' ') ?? []) files.add(part);
  }

  async function deleteBatch(db: Sql, pinned: string[]): Promise<void> {
    await mark(db, pinned);
    const hashes = unused.splice(-BATCH).filter((hash) => !isUsed(hash));
    if (hashes.length > 0) await db.deleteFrom('blobs').where('hash', 'in', hashes).execute();
  }

  return {
    async begin(pinned) {
      if (replicas && !(await replicas.beginCollecting())) return false;
      hasMetPins = false;
      await mark(store.db, pinned);
      version = await lastChange(store.db);
      // Batches are taken from the end, so a large blob goes before its parts and is never left without them.
      const all = [
        ...(await store.db.selectFrom('blobs').select('hash').execute()),
        ...(await listLarge(store.db)),
      ];
      unused = all.map(({ hash }) => hash).filter((hash) => !isUsed(hash));
      return true;
    },

    async sweep(pinned, isUrgent) {
      if (unused.length === 0) return 'done';
      if (!replicas) await store.write((db) => deleteBatch(db, pinned));
      else {
        const hasRun = await replicas.whileQuiet(version, isUrgent, (db, theirs) => {
          hasMetPins ||= theirs.length > 0;
          return deleteBatch(db, [...pinned, ...theirs]);
        });
        if (!hasRun) return 'wait';
      }
      return unused.length > 0 ? 'more' : 'done';
    },

    async end() {
      nodes = new Set();
      files = new Set();
      unused = [];
      await replicas?.endCollecting();
      await store.shrink();
      return hasMetPins;
    },
  };
}
