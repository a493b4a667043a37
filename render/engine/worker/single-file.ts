import { sha256 } from '../../../common/hash.js';
import type { BlobReader } from '../../../storage/blobs.js';
import { type TreeNode, Trees } from '../../../storage/tree/trees.js';
import { StoredTree } from './stored-tree.js';

/** A tree of one file, in memory. */
export function singleFile(name: string, content: Buffer): StoredTree {
  const file = { kind: 'file', hash: sha256(content), size: content.length } as const;
  const root = Buffer.from(JSON.stringify({ entries: [[name, file]] } satisfies TreeNode));
  const blobs: BlobReader = {
    read: async (hash) => (hash === file.hash ? content : root),
    async *stream() {
      yield content;
    },
  };
  return new StoredTree(new Trees(blobs), sha256(root));
}
