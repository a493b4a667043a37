import { buffer } from 'node:stream/consumers';
import { sha256 } from '../../../common/hash.js';
import type { TreeEntry, Trees } from '../../../storage/tree/trees.js';
import type { EntryKind, SourceTree } from '../../contract/source-tree.js';

export type TreeRead = Exclude<keyof SourceTree, 'lazySize' | 'hash'>;

/** Reads a stored tree as a `SourceTree`, and fingerprints each read for cache keys. */
export class StoredTree implements Pick<SourceTree, TreeRead> {
  readonly trees: Trees;
  readonly root: string;
  readonly #listings = new Map<string, string>();

  constructor(trees: Trees, root: string) {
    this.trees = trees;
    this.root = root;
  }

  entry(path: string): Promise<TreeEntry | undefined> {
    return this.trees.entry(this.root, path);
  }

  async kind(path: string): Promise<EntryKind | undefined> {
    return (await this.entry(path))?.kind;
  }

  async size(path: string): Promise<number | undefined> {
    const entry = await this.entry(path);
    return entry?.kind === 'file' ? entry.size : undefined;
  }

  async read(path: string, length = Number.POSITIVE_INFINITY): Promise<Buffer | undefined> {
    const { blobs } = this.trees;
    const entry = await this.entry(path);
    if (entry?.kind !== 'file') return undefined;
    return entry.size <= length
      ? blobs.read(entry.hash)
      : buffer(blobs.stream(entry, { start: 0, end: length - 1 }));
  }

  async list(folder: string): Promise<{ name: string; kind: EntryKind }[]> {
    const entry = await this.entry(folder);
    const entries = entry?.kind === 'folder' ? await this.trees.list(entry.hash) : [];
    return entries.map(([name, { kind }]) => ({ name, kind }));
  }

  async find(path: string): Promise<string | undefined> {
    const cut = path.lastIndexOf('/') + 1;
    const prefix = path.slice(0, cut);
    const wanted = path.slice(cut);
    const folder = await this.entry(prefix.slice(0, -1));
    if (folder?.kind !== 'folder') return undefined;
    const matches = (await this.trees.leafFor(folder.hash, wanted))
      .filter(([name, { kind }]) => kind === 'file' && name.toLowerCase() === wanted.toLowerCase())
      .map(([name]) => prefix + name);
    return matches.includes(path) ? path : matches[0];
  }

  async fingerprint(read: TreeRead, path: string): Promise<string> {
    if (read === 'read') {
      const entry = await this.entry(path);
      return entry?.kind === 'file' ? entry.hash : '';
    }
    if (read !== 'list') return String((await this[read](path)) ?? '');
    const listing = this.#listings.get(path) ?? sha256(JSON.stringify(await this.list(path)));
    this.#listings.set(path, listing);
    return listing;
  }
}
