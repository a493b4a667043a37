/** Every way in ends here, as blobs and one tree. */

import { createReadStream } from 'node:fs';
import type { BlobWriter } from '../blobs.js';
import { enforce, type Limits, metered } from '../limits.js';
import { isLitter, normalizePath } from '../paths.js';
import { type Diagnostic, Problem, warning } from '../problem.js';
import { fileEntry, TreeWriter } from '../tree-writer.js';
import { readArchive } from './archive.js';
import { readDelta } from './delta.js';
import { type Draft, nodeAt, place } from './draft.js';
import { type LocalEntry, readFolder } from './folder.js';
import { type Commit, type KnownObjects, readCommit } from './git.js';
import type { Incoming } from './incoming.js';
import { resolveLinks } from './links.js';

export type Sources =
  | { kind: 'archive'; file: string; strip?: number }
  | { kind: 'delta'; file: string; site: string }
  | { kind: 'folder'; entries: LocalEntry[] }
  | ({ kind: 'git' } & Commit)
  /** One file of `base` replaced by the contents of `file`, or removed if there is none. */
  | { kind: 'edit'; base: Pick<Imported, 'tree' | 'files'> | null; path: string; file?: string };

export interface ImportOptions {
  limits: Limits;
  /** Matches the paths that are held to the limit on page sources. */
  pagePattern: RegExp;
  /** Folders that mark a dialect, and so are never taken for a wrapper. */
  markers: string[];
}

export interface Destination {
  blobs: BlobWriter;
  knownObjects(site: string): KnownObjects;
  /** The size of each file's blob, in all of a site's revisions. */
  blobsOf(site: string): Promise<Map<string, number>>;
}

export interface Imported {
  tree: string;
  files: number;
  diagnostics: Diagnostic[];
}

const MAX_LINK_LENGTH = 4096;

export async function importSources(
  sources: Sources,
  destination: Destination,
  options: ImportOptions,
): Promise<Imported> {
  const imported = await store(sources, destination, options);
  await destination.blobs.flush();
  return imported;
}

async function store(
  sources: Sources,
  { blobs, knownObjects, blobsOf }: Destination,
  options: ImportOptions,
): Promise<Imported> {
  switch (sources.kind) {
    case 'archive':
      return storeTree(readArchive(sources.file, options.limits), blobs, options, sources.strip);
    case 'delta':
      return storeTree(
        readDelta(sources.file, await blobsOf(sources.site), blobs, options.limits),
        blobs,
        options,
        0,
      );
    case 'folder':
      return storeTree(readFolder(sources.entries), blobs, options, 0);
    case 'git':
      return storeTree(
        readCommit(sources, blobs, knownObjects(sources.site), options.limits),
        blobs,
        options,
        0,
      );
    case 'edit':
      return storeEdit(sources, blobs, options);
  }
}

async function storeTree(
  entries: AsyncIterable<Incoming>,
  blobs: BlobWriter,
  options: ImportOptions,
  strip: number | undefined,
): Promise<Imported> {
  const { draft, diagnostics } = await gather(entries, blobs, options);
  const { root, prefix } = unwrap(draft, strip, options.markers);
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

async function gather(
  entries: AsyncIterable<Incoming>,
  blobs: BlobWriter,
  options: ImportOptions,
): Promise<{ draft: Draft; diagnostics: Diagnostic[] }> {
  const { limits } = options;
  const draft: Draft = new Map();
  const diagnostics: Diagnostic[] = [];
  let count = 0;
  let bytes = 0;

  for await (const entry of entries) {
    const path = normalizePath(entry.path, limits);
    const warn = (message: string): void => void diagnostics.push(warning(message, { path }));
    if (path === '' && entry.kind === 'folder' && count === 0) continue;
    enforce(limits, 'entries', ++count);
    if (path === '' || isLitter(path)) continue;

    let replaced = false;
    if (entry.kind === 'file' || entry.kind === 'stored') {
      const limit = sizeLimit(path, options);
      const blob =
        entry.kind === 'file'
          ? await blobs.write(metered(entry.content, limits, limit, { path }))
          : entry.blob;
      bytes += blob.size;
      enforce(limits, limit, blob.size, { path });
      enforce(limits, 'unpackedBytes', bytes);
      replaced = place(draft, path, fileEntry(blob, entry.executable));
    } else if (entry.kind === 'folder') {
      place(draft, path, new Map());
    } else if (entry.kind === 'warning') {
      warn(entry.message);
    } else if (entry.target.length > MAX_LINK_LENGTH) {
      warn('skipped: the target of the link is too long');
    } else if (entry.kind === 'symlink') {
      replaced = place(draft, path, { kind: 'link', target: entry.target });
    } else {
      const names = entry.target.normalize('NFC').split('/');
      const original = nodeAt(
        draft,
        names.filter((name) => name !== '.'),
      );
      if (original && !(original instanceof Map)) replaced = place(draft, path, original);
      else warn(`skipped: the link to "${entry.target}" points at nothing in the site`);
    }
    if (replaced) warn('the upload has this file more than once; the last one is kept');
  }
  return { draft, diagnostics };
}

/** Removes `strip` wrapping folders, or by default the one that there may be. */
function unwrap(draft: Draft, strip: number | undefined, markers: string[]): { root: Draft; prefix: string } {
  let root = draft;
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
  { base, path, file }: Extract<Sources, { kind: 'edit' }>,
  blobs: BlobWriter,
  options: ImportOptions,
): Promise<Imported> {
  const { limits } = options;
  if (isLitter(path)) throw new Problem('invalid', 'files of this name are never stored', { path });
  const writer = new TreeWriter(blobs);
  const root = base?.tree ?? (await writer.write(new Map()));
  const earlier = await writer.trees.entry(root, path);
  const replaced = earlier?.kind === 'file' ? earlier : undefined;
  if (!file && !replaced) throw new Problem('not-found', 'the site has no such file', { path });

  const files = (base?.files ?? 0) + Number(!!file) - Number(!!replaced);
  if (!replaced) enforce(limits, 'entries', files);
  const blob =
    file && (await blobs.write(metered(createReadStream(file), limits, sizeLimit(path, options), { path })));
  const tree = await writer.edit(root, path, blob ? fileEntry(blob, replaced?.executable) : undefined);
  return { tree, files, diagnostics: [] };
}

export const sizeLimit = (path: string, { pagePattern }: ImportOptions): 'pageBytes' | 'fileBytes' =>
  pagePattern.test(path) ? 'pageBytes' : 'fileBytes';
