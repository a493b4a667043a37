/**
 * A revision's files, as a Merkle tree in the manner of git's. Unlike git, a folder of more than
 * LEAF_SIZE entries is split by the hash of each name, so that an edit in a folder of 10,000
 * files rewrites a few small nodes. Equal contents always give equal nodes.
 */
import { crc32 } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import type { BlobReader, BlobRef } from './blobs.js';

export interface FileEntry extends BlobRef {
  kind: 'file';
  executable?: true;
}

export interface FolderEntry {
  kind: 'folder';
  hash: string;
}

export type Entry = FileEntry | FolderEntry;
export type NamedEntry = [name: string, entry: Entry];

/** A leaf has `entries` in name order; a branch has one node per shard, and their total count. */
export type TreeNode = { entries: NamedEntry[] } | { count: number; shards: string[] };

export const LEAF_SIZE = 64;
export const SHARDS = 16;
/** CRC-32 has eight hex digits to split by. */
export const MAX_SHARD_DEPTH = 8;

/** Letter case is left out, so that a name can be found in any case within one leaf. */
export const shardOf = (name: string, depth: number): number =>
  (crc32(name.toLowerCase()) >>> (depth * 4)) & (SHARDS - 1);

export const byName = ([a]: NamedEntry, [b]: NamedEntry): number => (a < b ? -1 : 1);

/** Reads trees out of blobs. Nodes are immutable, so parsed ones are shared by all revisions. */
export class Trees {
  readonly blobs: BlobReader;
  readonly #nodes = new LRUCache<string, TreeNode>({
    maxSize: 250_000,
    sizeCalculation: (node) => 1 + ('entries' in node ? node.entries.length : SHARDS),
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
  async entry(root: string, path: string): Promise<Entry | undefined> {
    let entry: Entry | undefined = { kind: 'folder', hash: root };
    for (const name of path ? path.split('/') : []) {
      if (entry?.kind !== 'folder') return undefined;
      const leaf: NamedEntry[] = await this.leafFor(entry.hash, name);
      entry = leaf.find(([each]) => each === name)?.[1];
    }
    return entry;
  }

  /** The only entries of a folder that could be called `name`, in any letter case. */
  async leafFor(folder: string, name: string): Promise<NamedEntry[]> {
    let node = await this.node(folder);
    for (let depth = 0; 'shards' in node; depth++) {
      node = await this.node(node.shards[shardOf(name, depth)] as string);
    }
    return node.entries;
  }

  /** A folder's entries, in name order. */
  async list(folder: string): Promise<NamedEntry[]> {
    const node = await this.node(folder);
    if ('entries' in node) return node.entries;
    return (await Promise.all(node.shards.map((shard) => this.list(shard)))).flat().sort(byName);
  }

  /** Every file in these trees. A node that is in `seen` is passed over, and each that is visited is added to it. */
  async *filesIn(roots: string[], seen = new Set<string>()): AsyncGenerator<FileEntry[]> {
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

  /** Every file and folder below `folder`, parents first. */
  async *walk(folder: string, prefix = ''): AsyncGenerator<[path: string, entry: Entry]> {
    for (const [name, entry] of await this.list(folder)) {
      yield [prefix + name, entry];
      if (entry.kind === 'folder') yield* this.walk(entry.hash, `${prefix}${name}/`);
    }
  }
}
