import { type BlobReader, sha256 } from '../../../storage/blobs.js';
import { type TreeNode, Trees } from '../../../storage/tree.js';
import { Sources } from './sources.js';

/** A tree of one file, in memory. */
export function singleFile(name: string, content: Buffer): Sources {
  const file = { kind: 'file', hash: sha256(content), size: content.length } as const;
  const root = Buffer.from(JSON.stringify({ entries: [[name, file]] } satisfies TreeNode));
  const blobs: BlobReader = {
    read: async (hash) => (hash === file.hash ? content : root),
    async *stream() {
      yield content;
    },
  };
  return new Sources(new Trees(blobs), sha256(root));
}
