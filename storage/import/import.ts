/** Imports an archive, a folder, a commit or an edit, as blobs and one tree. */

import { createReadStream } from 'node:fs';
import { enforceLimit, type Limits, limitStream } from '../../common/limits.js';
import { type Diagnostic, Problem, warning } from '../../common/problem.js';
import type { ImportEntry } from '../archive/entry.js';
import { readArchive } from '../archive/read.js';
import type { BlobWriter } from '../blobs.js';
import { isJunkPath, normalizePath } from '../tree/paths.js';
import { fileEntry, TreeWriter } from '../tree/writer.js';
import { type LocalEntry, readFolder } from './folder.js';
import { type GitCommit, type KnownObjects, readCommit } from './git.js';
import { isStoredPointer, LFS_WARNING } from './lfs.js';
import { resolveLinks } from './links.js';
import { nodeAt, type StagedFolder, stage } from './staging.js';

export type ImportSource =
  | { kind: 'archive'; file: string; strip?: number }
  | { kind: 'delta'; file: string; site: string }
  | { kind: 'folder'; entries: LocalEntry[] }
  | ({ kind: 'git' } & GitCommit)
  /** `base` with some entries of the tree `from` as the only folder in a top folder: `path` names both. */
  | { kind: 'graft'; base: string; path: string; from: string; names: string[] }
  /** One file of `base` replaced by `file`, which is a local path or the bytes, or removed if there is none. */
  | {
      kind: 'edit';
      base: Pick<ImportResult, 'tree' | 'files'> | null;
      path: string;
      file?: string | Uint8Array;
    };

export interface ImportOptions {
  limits: Limits;
  /** Matches page sources, which have a lower size limit than other files. */
  pagePattern: RegExp;
  /** Folders that mark a dialect, and so are never taken for a wrapper. */
  markers: string[];
}

export interface ImportTarget {
  blobs: BlobWriter;
  knownObjects(site: string): KnownObjects;
  /** The size of each file's blob, in all of a site's revisions. */
  listBlobSizes(site: string): Promise<Map<string, number>>;
}

export interface ImportResult {
  tree: string;
  files: number;
  diagnostics: Diagnostic[];
}

const MAX_LINK_LENGTH = 4096;

export async function importSources(
  sources: ImportSource,
  destination: ImportTarget,
  options: ImportOptions,
): Promise<ImportResult> {
  const imported = await storeSource(sources, destination, options);
  await destination.blobs.flush();
  return imported;
}

async function storeSource(
  sources: ImportSource,
  { blobs, knownObjects, listBlobSizes }: ImportTarget,
  options: ImportOptions,
): Promise<ImportResult> {
  switch (sources.kind) {
    case 'archive':
      return storeTree(readArchive(sources.file, options.limits), blobs, options, sources.strip);
    case 'delta':
      // Its manifest needs zod, which is slow to load and which the storage thread has no other use for.
      return storeTree(
        (await import('./delta.js')).readDelta(
          sources.file,
          await listBlobSizes(sources.site),
          blobs,
          options.limits,
        ),
        blobs,
        options,
        0,
      );
    case 'folder':
      return storeTree(readFolder(sources.entries), blobs, options, 0);
    case 'git':
      return storeTree(
        readCommit(sources, blobs, sources.site ? knownObjects(sources.site) : undefined, options.limits),
        blobs,
        options,
        0,
      );
    case 'graft':
      return { tree: await new TreeWriter(blobs).graft(sources), files: 0, diagnostics: [] };
    case 'edit':
      return storeEdit(sources, blobs, options);
  }
}

async function storeTree(
  entries: AsyncIterable<ImportEntry>,
  blobs: BlobWriter,
  options: ImportOptions,
  strip: number | undefined,
): Promise<ImportResult> {
  const { staged, diagnostics } = await stageEntries(entries, blobs, options);
  const { root, prefix } = unwrap(staged, strip, options.markers);
  const resolved = resolveLinks(root, options.limits);
  const isMarked = options.markers.some((marker) => root.has(marker));
  if (resolved.files === 0 && !isMarked) throw new Problem('invalid', 'the upload is empty: it has no files');
  return {
    tree: await new TreeWriter(blobs).write(resolved.folder),
    files: resolved.files,
    diagnostics: [
      ...diagnostics.map((each) => ({ ...each, path: each.path.slice(prefix.length) })),
      ...resolved.diagnostics,
    ],
  };
}

async function stageEntries(
  entries: AsyncIterable<ImportEntry>,
  blobs: BlobWriter,
  options: ImportOptions,
): Promise<{ staged: StagedFolder; diagnostics: Diagnostic[] }> {
  const { limits } = options;
  const staged: StagedFolder = new Map();
  const diagnostics: Diagnostic[] = [];
  let count = 0;
  let bytes = 0;

  for await (const entry of entries) {
    const path = normalizePath(entry.path, limits);
    const warn = (message: string): void => void diagnostics.push(warning(message, { path }));
    if (path === '' && entry.kind === 'folder' && count === 0) continue;
    enforceLimit(limits, 'entries', ++count);
    if (path === '' || isJunkPath(path)) continue;

    let replaced = false;
    if (entry.kind === 'file' || entry.kind === 'stored') {
      const limit = sizeLimit(path, options);
      const blob =
        entry.kind === 'file'
          ? await blobs.write(limitStream(entry.content, limits, limit, { path }))
          : entry.blob;
      bytes += blob.size;
      enforceLimit(limits, limit, blob.size, { path });
      enforceLimit(limits, 'unpackedBytes', bytes);
      if (!('isChecked' in entry) && (await isStoredPointer(blobs, blob))) warn(LFS_WARNING);
      else replaced = stage(staged, path, fileEntry(blob, entry.executable));
    } else if (entry.kind === 'folder') {
      stage(staged, path, new Map());
    } else if (entry.kind === 'warning') {
      warn(entry.message);
    } else if (entry.target.length > MAX_LINK_LENGTH) {
      warn('skipped: the target of the link is too long');
    } else if (entry.kind === 'symlink') {
      replaced = stage(staged, path, { kind: 'link', target: entry.target });
    } else {
      const names = entry.target.normalize('NFC').split('/');
      const original = nodeAt(
        staged,
        names.filter((name) => name !== '.'),
      );
      if (original && !(original instanceof Map)) replaced = stage(staged, path, original);
      else warn(`skipped: the link to "${entry.target}" points at nothing in the site`);
    }
    if (replaced) warn('the upload has this file more than once; the last one is kept');
  }
  return { staged, diagnostics };
}

/** Removes `strip` wrapping folders, or by default the one that there may be. */
function unwrap(
  staged: StagedFolder,
  strip: number | undefined,
  markers: string[],
): { root: StagedFolder; prefix: string } {
  let root = staged;
  let prefix = '';
  for (let level = 0; level < (strip ?? 1); level++) {
    const [name = '', only] = [...root][0] ?? [];
    const isWrapper = root.size === 1 && only instanceof Map;
    if (strip === undefined && (!isWrapper || name.startsWith('.') || markers.includes(name))) break;
    if (!isWrapper) {
      throw new Problem(
        'invalid',
        `strip=${strip} would lose files: "${prefix || '.'}" is not a single folder`,
      );
    }
    root = only;
    prefix += `${name}/`;
  }
  return { root, prefix };
}

async function storeEdit(
  { base, path, file }: Extract<ImportSource, { kind: 'edit' }>,
  blobs: BlobWriter,
  options: ImportOptions,
): Promise<ImportResult> {
  const { limits } = options;
  if (isJunkPath(path)) throw new Problem('invalid', 'files of this name are never stored', { path });
  const writer = new TreeWriter(blobs);
  const root = base?.tree ?? (await writer.write(new Map()));
  const earlier = await writer.trees.entry(root, path);
  const replaced = earlier?.kind === 'file' ? earlier : undefined;
  if (!file && !replaced) throw new Problem('not-found', 'the site has no such file', { path });

  const files = (base?.files ?? 0) + Number(!!file) - Number(!!replaced);
  if (!replaced) enforceLimit(limits, 'entries', files);
  const chunks = file && (typeof file === 'string' ? createReadStream(file) : [file]);
  const blob = chunks && (await blobs.write(limitStream(chunks, limits, sizeLimit(path, options), { path })));
  if (blob && (await isStoredPointer(blobs, blob)))
    return { tree: root, files: base?.files ?? 0, diagnostics: [warning(LFS_WARNING, { path })] };
  const tree = await writer.edit(root, path, blob ? fileEntry(blob, replaced?.executable) : undefined);
  return { tree, files, diagnostics: [] };
}

export const sizeLimit = (path: string, { pagePattern }: ImportOptions): 'pageBytes' | 'fileBytes' =>
  pagePattern.test(path) ? 'pageBytes' : 'fileBytes';
