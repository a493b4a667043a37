import { Problem } from '../problem.js';
import type { FileEntry } from '../tree.js';

export interface Link {
  kind: 'link';
  target: string;
}

/** An upload's files as they arrive, with its links still unresolved. */
export type Draft = Map<string, DraftNode>;
export type DraftNode = FileEntry | Link | Draft;

/** Puts a node at `path`, making its folders. Returns whether it replaced another. */
export function place(root: Draft, path: string, node: DraftNode): boolean {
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

export function nodeAt(root: Draft, names: string[]): DraftNode | undefined {
  return names.reduce<DraftNode | undefined>(
    (node, name) => (node instanceof Map ? node.get(name) : undefined),
    root,
  );
}
