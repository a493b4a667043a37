import { enforce, type Limits } from '../limits.js';
import { normalizePath } from '../paths.js';
import { type Diagnostic, warning } from '../problem.js';
import type { DraftFolder } from '../tree-writer.js';
import { type Draft, type DraftNode, nodeAt } from './draft.js';

/** As many as Linux follows. */
const MAX_HOPS = 40;

export interface Resolved {
  folder: DraftFolder;
  files: number;
  diagnostics: Diagnostic[];
}

/**
 * Replaces each link with a copy of what it points at, so that a stored tree has only files and
 * folders. Copies count against the limits, since links to folders can multiply a tree.
 */
export function resolveLinks(root: Draft, limits: Limits): Resolved {
  const diagnostics: Diagnostic[] = [];
  const open = new Set<DraftNode>();
  let entries = 0;
  let files = 0;
  let bytes = 0;

  /** `real` is where the folder is in the draft, and `prefix` is where its copy goes. */
  function copy(draft: Draft, real: string[], prefix: string): DraftFolder {
    const folder: DraftFolder = new Map();
    open.add(draft);
    for (const [name, child] of draft) {
      const path = normalizePath(`./${prefix}${name}`, limits);
      enforce(limits, 'entries', ++entries);
      const isLink = !(child instanceof Map) && child.kind === 'link';
      const found = isLink ? follow(root, real, name) : [...real, name];
      const node = typeof found === 'string' ? undefined : nodeAt(root, found);
      if (node instanceof Map && !open.has(node)) {
        folder.set(name, copy(node, found as string[], `${path}/`));
      } else if (node && !(node instanceof Map) && node.kind === 'file') {
        files++;
        bytes += node.size;
        enforce(limits, 'unpackedBytes', bytes);
        folder.set(name, node);
      } else if (isLink) {
        const fault = typeof found === 'string' ? found : 'forms a loop';
        diagnostics.push(warning(`skipped: the link to "${child.target}" ${fault}`, { path }));
      }
    }
    open.delete(draft);
    return folder;
  }

  const folder = copy(root, [], '');
  return { folder, files, diagnostics };
}

/** The real place of `name` in the folder `start`, or what is wrong with the way there. */
function follow(root: Draft, start: string[], name: string): string[] | string {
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
