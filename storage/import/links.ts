import { enforceLimit, type Limits } from '../../common/limits.js';
import { type Diagnostic, warning } from '../../common/problem.js';
import { normalizePath } from '../tree/paths.js';
import type { UnsavedFolder } from '../tree/writer.js';
import { nodeAt, type StagedFolder, type StagedNode } from './staging.js';

/** Linux's limit on symlink hops. */
const MAX_HOPS = 40;

export interface ResolvedFolder {
  folder: UnsavedFolder;
  files: number;
  diagnostics: Diagnostic[];
}

/**
 * Replaces each link with a copy of what it points at, so that a stored tree has only files and
 * folders. Copies count against the limits, since links to folders can multiply a tree.
 */
export function resolveLinks(root: StagedFolder, limits: Limits): ResolvedFolder {
  const diagnostics: Diagnostic[] = [];
  const open = new Set<StagedNode>();
  let entries = 0;
  let files = 0;
  let bytes = 0;

  /** `real` is the folder's path in the upload, and `prefix` is where its copy goes. */
  function copy(staged: StagedFolder, real: string[], prefix: string): UnsavedFolder {
    const folder: UnsavedFolder = new Map();
    open.add(staged);
    for (const [name, child] of staged) {
      const path = normalizePath(`./${prefix}${name}`, limits);
      enforceLimit(limits, 'entries', ++entries);
      const isLink = !(child instanceof Map) && child.kind === 'link';
      const found = isLink ? follow(root, real, name) : [...real, name];
      const node = typeof found === 'string' ? undefined : nodeAt(root, found);
      if (node instanceof Map && !open.has(node)) {
        folder.set(name, copy(node, found as string[], `${path}/`));
      } else if (node && !(node instanceof Map) && node.kind === 'file') {
        files++;
        bytes += node.size;
        enforceLimit(limits, 'unpackedBytes', bytes);
        folder.set(name, node);
      } else if (isLink) {
        const error = typeof found === 'string' ? found : 'forms a loop';
        diagnostics.push(warning(`skipped: the link to "${child.target}" ${error}`, { path }));
      }
    }
    open.delete(staged);
    return folder;
  }

  const folder = copy(root, [], '');
  return { folder, files, diagnostics };
}

/** Resolves `name` in the folder `start` to its real path, or returns why it cannot be followed. */
function follow(root: StagedFolder, start: string[], name: string): string[] | string {
  const here = [...start];
  const ahead = [name];
  let hops = 0;
  for (let step = ahead.pop(); step !== undefined; step = ahead.pop()) {
    if (step === '' || step === '.') continue;
    if (step === '..') {
      if (here.pop() === undefined) return 'leaves the site';
      continue;
    }
    const node = nodeAt(root, [...here, step]);
    if (!node) return 'points at nothing';
    if (node instanceof Map || node.kind === 'file') {
      here.push(step);
      continue;
    }
    if (node.target.startsWith('/')) return 'leaves the site';
    if (++hops > MAX_HOPS) return 'forms a loop';
    ahead.push(...node.target.normalize('NFC').split('/').reverse());
  }
  return here;
}
