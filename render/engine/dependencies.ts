/** Lets the main thread tell, without asking a worker, that an edit has left a cached response unchanged. */

/** What a response depends on, as flat lists. */
export interface Dependencies {
  /** The files whose contents it depends on. */
  files: string[];
  /** The digests of the metadata indexes that it used. */
  indexes: string[];
  /** The times at which the clock gives the same answers as it gave the render. */
  period: Period;
}

/** A span of time that includes `from` and excludes `until`. */
interface Period {
  from: number;
  until: number;
}

/** Dependencies as a worker collects them, with branches that rules share. Reads of file names alone are left out. */
export type DependencyTree = { file: string } | { index: string } | Period | 'unknown' | DependencyTree[];

const MAX_FILES = 64;
const MAX_NODES = 5000;

/** Returns undefined if some dependencies are unknown, or if there are too many to keep. */
export function flattenDependencies(tree: DependencyTree): Dependencies | undefined {
  const files = new Set<string>();
  const indexes = new Set<string>();
  const period = { from: -Infinity, until: Infinity };
  const nodes = new Set([tree]);
  for (const node of nodes) {
    if (node === 'unknown' || nodes.size > MAX_NODES || files.size > MAX_FILES) return undefined;
    if (Array.isArray(node)) for (const child of node) nodes.add(child);
    else if ('file' in node) files.add(node.file);
    else if ('index' in node) indexes.add(node.index);
    else {
      period.from = Math.max(period.from, node.from);
      period.until = Math.min(period.until, node.until);
    }
  }
  return { files: [...files], indexes: [...indexes], period };
}
