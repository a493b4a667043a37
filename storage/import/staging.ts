import { Problem } from '../../common/problem.js';
import type { FileEntry } from '../tree/trees.js';

export interface StagedLink {
  kind: 'link';
  target: string;
}

/** An upload's files as they arrive, with its links still unresolved. */
export type StagedFolder = Map<string, StagedNode>;
export type StagedNode = FileEntry | StagedLink | StagedFolder;

/** Puts a node at `path`, making its folders. Returns whether it replaced another. */
export function stage(root: StagedFolder, path: string, node: StagedNode): boolean {
  const names = path.split('/');
  const last = names.pop() as string;
  const clash = (): Problem =>
    new Problem('invalid', 'one name is used for a file and for a folder', { path });
  let folder = root;
  for (const name of names) {
    const child = folder.get(name) ?? new Map();
    if (!(child instanceof Map)) throw clash();
    folder.set(name, child);
    folder = child;
  }
  const earlier = folder.get(last);
  if (earlier && earlier instanceof Map !== node instanceof Map) throw clash();
  if (earlier instanceof Map) return false;
  folder.set(last, node);
  return earlier !== undefined;
}

export function nodeAt(root: StagedFolder, names: string[]): StagedNode | undefined {
  return names.reduce<StagedNode | undefined>(
    (node, name) => (node instanceof Map ? node.get(name) : undefined),
    root,
  );
}
