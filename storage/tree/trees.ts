/**
 * A revision's files, as a Merkle tree in the manner of git's. Unlike git, a folder of more than
 * LEAF_SIZE entries is split by the hash of each name, so that an edit in a folder of 10,000
 * files rewrites a few small nodes. Equal contents always give equal nodes.
 */
import { crc32 } from 'node:zlib';
import { bisect } from '../../common/bisect.js';
import { RecentCache } from '../../common/recent-cache.js';
import type { BlobReader, BlobRef } from '../blobs.js';

export interface FileEntry extends BlobRef {
  kind: 'file';
  executable?: true;
}

export interface FolderEntry {
  kind: 'folder';
  hash: string;
}

export type TreeEntry = FileEntry | FolderEntry;
export type NamedEntry = [name: string, entry: TreeEntry];

/** A leaf has `entries` in name order; a branch has one node per shard, and their total count. */
export type TreeNode = { entries: NamedEntry[] } | { count: number; shards: string[] };

/** A file that is new or altered, or else one that is gone. */
export interface FileChange {
  path: string;
  file: FileEntry | undefined;
}

export const LEAF_SIZE = 64;
export const SHARDS = 16;
/** CRC-32 has eight hex digits to split by. */
export const MAX_SHARD_DEPTH = 8;

/** Picks a name's shard. It ignores letter case, so a case-insensitive lookup needs only one leaf. */
export const shardIndex = (name: string, depth: number): number =>
  (crc32(name.toLowerCase()) >>> (depth * 4)) & (SHARDS - 1);

export const byName = ([a]: NamedEntry, [b]: NamedEntry): number => (a < b ? -1 : 1);

const hashIf = (kind: TreeEntry['kind'], entry?: TreeEntry): string | undefined =>
  entry?.kind === kind ? entry.hash : undefined;

/** Reads trees out of blobs. Nodes are immutable, so parsed ones are shared by all revisions. */
export class Trees {
  readonly blobs: BlobReader;
  /** Each edit leaves a few nodes behind that nothing reads again, so only those in use are kept. */
  readonly #nodes = new RecentCache<TreeNode>({
    generationSize: 200_000,
    generationMs: 5000,
    sizeOf: (node) => 1 + ('entries' in node ? node.entries.length : SHARDS),
  });

  constructor(blobs: BlobReader) {
    this.blobs = blobs;
  }

  async node(hash: string): Promise<TreeNode> {
    let node = this.#nodes.get(hash);
    if (!node) {
      node = JSON.parse((await this.blobs.read(hash)).toString()) as TreeNode;
      this.#nodes.set(hash, node);
    }
    return node;
  }

  /** The entry at `path`, where '' is the root. */
  async entry(root: string, path: string): Promise<TreeEntry | undefined> {
    let entry: TreeEntry | undefined = { kind: 'folder', hash: root };
    for (const name of path ? path.split('/') : []) {
      if (entry?.kind !== 'folder') return undefined;
      const leaf: NamedEntry[] = await this.leafFor(entry.hash, name);
      const found: NamedEntry | undefined = leaf[bisect(leaf, (each) => each[0] < name)];
      entry = found?.[0] === name ? found[1] : undefined;
    }
    return entry;
  }

  /** The only entries of a folder that could be called `name`, in any letter case. */
  async leafFor(folder: string, name: string): Promise<NamedEntry[]> {
    for (let hash = folder, depth = 0; ; depth++) {
      // Skips the `await` when the node is cached: every path lookup comes through here.
      const node = this.#nodes.get(hash) ?? (await this.node(hash));
      if ('entries' in node) return node.entries;
      hash = node.shards[shardIndex(name, depth)] as string;
    }
  }

  /** A folder's entries, in name order. */
  async list(folder: string): Promise<NamedEntry[]> {
    const node = await this.node(folder);
    if ('entries' in node) return node.entries;
    return (await Promise.all(node.shards.map((shard) => this.list(shard)))).flat().sort(byName);
  }

  /** Every file in these trees. A node that is in `seen` is passed over, and each that is visited is added to it. */
  async *walkFiles(roots: string[], seen = new Set<string>()): AsyncGenerator<FileEntry[]> {
    const ahead = [...roots];
    for (let hash = ahead.pop(); hash; hash = ahead.pop()) {
      if (seen.has(hash)) continue;
      seen.add(hash);
      const node = await this.node(hash);
      const entries = 'entries' in node ? node.entries.map(([, entry]) => entry) : [];
      ahead.push(
        ...('shards' in node
          ? node.shards
          : entries.flatMap((entry) => (entry.kind === 'folder' ? entry.hash : []))),
      );
      yield entries.filter((entry) => entry.kind === 'file');
    }
  }

  /** The files whose contents differ between two folders, in no order. It costs as much as the difference. */
  async changes(from: string | undefined, to: string | undefined): Promise<FileChange[]> {
    const changes: FileChange[] = [];
    const shardsOf = async (hash?: string): Promise<string[] | undefined> => {
      const node = hash && (await this.node(hash));
      return node && 'shards' in node ? node.shards : undefined;
    };
    const compare = async (prefix: string, from?: string, to?: string): Promise<void> => {
      if (from === to) return;
      const old = await shardsOf(from);
      const shards = await shardsOf(to);
      if (shards && (old || !from)) {
        for (const [index, shard] of shards.entries()) await compare(prefix, old?.[index], shard);
        return;
      }
      const before = new Map(from ? await this.list(from) : []);
      const after = new Map(to ? await this.list(to) : []);
      for (const name of new Set([...before.keys(), ...after.keys()])) {
        const was = before.get(name);
        const is = after.get(name);
        if (hashIf('file', was) !== hashIf('file', is))
          changes.push({ path: prefix + name, file: is?.kind === 'file' ? is : undefined });
        if (was?.kind === 'folder' || is?.kind === 'folder')
          await compare(`${prefix}${name}/`, hashIf('folder', was), hashIf('folder', is));
      }
    };
    await compare('', from, to);
    return changes;
  }

  /** The files whose contents differ between two folders. Undefined if any file or folder has come or gone. */
  async listEdited(from: string, to: string): Promise<string[] | undefined> {
    const edited: string[] = [];
    const hasSameNames = async (prefix: string, before: string, after: string): Promise<boolean> => {
      if (before === after) return true;
      const old = await this.node(before);
      const node = await this.node(after);
      if ('shards' in old && 'shards' in node) {
        for (const [at, shard] of node.shards.entries())
          if (!(await hasSameNames(prefix, old.shards[at] as string, shard))) return false;
        return true;
      }
      if ('shards' in old || 'shards' in node || old.entries.length !== node.entries.length) return false;
      for (const [at, [name, { kind, hash }]] of node.entries.entries()) {
        const [oldName, was] = old.entries[at] as NamedEntry;
        if (oldName !== name || was.kind !== kind) return false;
        if (kind === 'file' && was.hash !== hash) edited.push(prefix + name);
        if (kind === 'folder' && !(await hasSameNames(`${prefix}${name}/`, was.hash, hash))) return false;
      }
      return true;
    };
    return (await hasSameNames('', from, to)) ? edited : undefined;
  }

  /** Every file and folder below `folder`, parents first. */
  async *walk(folder: string, prefix = ''): AsyncGenerator<[path: string, entry: TreeEntry]> {
    for (const [name, entry] of await this.list(folder)) {
      yield [prefix + name, entry];
      if (entry.kind === 'folder') yield* this.walk(entry.hash, `${prefix}${name}/`);
    }
  }
}
