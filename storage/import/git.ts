import { buffer, text } from 'node:stream/consumers';
import { enforceLimit, type Limits } from '../../common/limits.js';
import { Problem } from '../../common/problem.js';
import { decodeName, type ImportEntry } from '../archive/entry.js';
import type { BlobWriter } from '../blobs.js';
import { ObjectReader } from '../git/objects.js';
import { GitFailure, git, startGit } from '../git/run.js';
import { isLfsPointer, LFS_WARNING, MAX_POINTER_BYTES } from './lfs.js';

export interface GitCommit {
  /** The site that remembers which objects it has read, if any. */
  site?: string;
  /** The repository that holds it. */
  folder: string;
  commit: string;
  directory: string | null;
}

/** Maps each git object id that a site has imported to its blob hash, or to null for an LFS pointer. */
export interface KnownObjects {
  all(): Promise<Map<string, string | null>>;
  add(objects: Map<string, string | null>): Promise<void>;
}

interface GitEntry {
  mode: string;
  oid: string;
  size: number;
  path: string;
}

const EXECUTABLE = '100755';
const SYMLINK = '120000';
const SUBMODULE = '160000';

/** Reads a commit. Of its files, only those that the site has never had are read. */
export async function* readCommit(
  commit: GitCommit,
  blobs: BlobWriter,
  knownObjects: KnownObjects | undefined,
  limits: Limits,
): AsyncGenerator<ImportEntry> {
  const listed = await listEntries(commit, limits);
  const known = (await knownObjects?.all()) ?? new Map<string, string | null>();
  const newObjects = new Map<string, string | null>();
  const isUnread = ({ mode, oid }: GitEntry): boolean =>
    mode === SYMLINK || (mode !== SUBMODULE && !known.has(oid));
  const reader = new ObjectReader(
    commit.folder,
    listed.filter(isUnread).map(({ oid }) => oid),
  );

  try {
    for (const entry of listed) {
      const { mode, oid, size, path } = entry;
      if (mode === SUBMODULE) {
        yield { kind: 'warning', path, message: 'skipped: submodules are not fetched' };
      } else if (mode === SYMLINK) {
        yield { kind: 'symlink', path, target: await text(reader.read(oid, size)) };
      } else {
        if (isUnread(entry)) newObjects.set(oid, await storeObject(reader.read(oid, size), size, blobs));
        const hash = newObjects.get(oid) ?? known.get(oid);
        if (hash)
          yield {
            kind: 'stored',
            path,
            blob: { hash, size },
            executable: mode === EXECUTABLE,
            isChecked: true,
          };
        else
          yield {
            kind: 'warning',
            path,
            message: LFS_WARNING,
          };
      }
    }
  } finally {
    await reader.close();
  }
  await blobs.flush();
  await knownObjects?.add(newObjects);
}

async function storeObject(
  content: AsyncIterable<Buffer>,
  size: number,
  blobs: BlobWriter,
): Promise<string | null> {
  if (size > MAX_POINTER_BYTES) return (await blobs.write(content)).hash;
  const bytes = await buffer(content);
  return isLfsPointer(bytes) ? null : (await blobs.write([bytes])).hash;
}

/** A small repository can name a huge tree, so the limits hold while it is listed. */
async function listEntries({ folder, commit, directory }: GitCommit, limits: Limits): Promise<GitEntry[]> {
  const tree = `${commit}:${directory ?? ''}`;
  const type = await git(['cat-file', '-t', tree], { folder }).catch((error: Error) => {
    if (!(error instanceof GitFailure)) throw error;
  });
  if (String(type) !== 'tree\n') throw new Problem('invalid', `the commit has no folder "${directory}"`);

  const stop = new AbortController();
  const signal = AbortSignal.any([stop.signal, AbortSignal.timeout(limits.fetchMs)]);
  const { stdout, ended } = startGit(['ls-tree', '-r', '-z', '--long', tree], { folder, signal });
  const listed: GitEntry[] = [];
  let rest = '';
  let bytes = 0;
  try {
    for await (const chunk of stdout.setEncoding('latin1')) {
      const records = (rest + chunk).split('\0');
      rest = records.pop() as string;
      for (const record of records) {
        const [, mode = '', oid = '', digits, name = ''] =
          /^(\d+) \w+ (\w+) +(\S+)\t(.*)$/s.exec(record) ?? [];
        const entry = { mode, oid, size: Number(digits) || 0, path: decodeName(name) };
        bytes += entry.size;
        enforceLimit(limits, 'entries', listed.push(entry));
        enforceLimit(limits, 'fileBytes', entry.size, entry);
        enforceLimit(limits, 'unpackedBytes', bytes);
      }
    }
    await ended;
    return listed;
  } finally {
    stop.abort();
  }
}
