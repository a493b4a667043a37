import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { type Diagnostic, Problem } from '../../common/problem.js';
import { isSiteName, SITE_NAME_RULE } from '../../hosting/sites/addresses.js';
import { type ArchiveEntry, packArchive } from '../../storage/archive/write.js';
import { MANIFEST, type Manifest } from '../../storage/import/delta.js';
import { type LocalEntry, readLocalFile } from '../../storage/import/folder.js';
import { type Account, ServiceClient } from '../client.js';
import { findRoot } from '../local/root.js';
import { listSiteSources, type SiteOptions } from '../local/sources.js';
import { FAILURE, Progress, pluralize, report, say } from '../terminal.js';

export interface PublishOptions extends SiteOptions, Account {
  site?: string;
  preview?: boolean;
  check?: boolean;
}

type LocalFile = Extract<LocalEntry, { kind: 'file' }>;

export async function publish(folder: string | undefined, options: PublishOptions): Promise<void> {
  const root = findRoot(folder, options);
  const site =
    options.site ??
    basename(root)
      .toLowerCase()
      .split(/[^a-z0-9]+/)
      .filter(Boolean)
      .join('-');
  if (!isSiteName(site)) throw new Problem('bad-request', `--site: ${SITE_NAME_RULE}`);
  const client = new ServiceClient(options);

  const { manifest, files } = await hashSources(
    listSiteSources(root, options),
    new Progress('Reading', options),
  );
  const { missing } = await client.post<{ missing: string[] }>(
    `/sites/${site}/blobs/missing`,
    JSON.stringify({ hashes: [...files.keys()] }),
  );
  const wanted = missing.flatMap((hash) => files.get(hash) ?? []);
  const revision = await client.post<{
    files: number;
    url: string;
    previewUrl: string;
    diagnostics: Diagnostic[];
  }>(
    `/sites/${site}/revisions/delta?activate=${!options.preview}${options.check ? '&check=links' : ''}`,
    packArchive(deltaEntries(manifest, wanted, new Progress('Sending', options)), 'tar.gz'),
  );

  const errors = revision.diagnostics.filter(({ severity }) => severity === 'error');
  report(options.quiet ? errors : revision.diagnostics, say);
  if (!options.quiet)
    say(`Published ${pluralize(revision.files, 'file')} to ${site}, and sent ${wanted.length}`);
  console.log(options.preview ? revision.previewUrl : revision.url);
  if (errors.length > 0) process.exitCode = FAILURE;
}

async function hashSources(
  entries: LocalEntry[],
  progress: Progress,
): Promise<{ manifest: Manifest; files: Map<string, LocalFile> }> {
  const manifest: Manifest = [];
  const files = new Map<string, LocalFile>();
  for (const entry of entries) {
    if (entry.kind !== 'file') {
      manifest.push(entry);
      continue;
    }
    const hasher = createHash('sha256');
    for await (const chunk of readLocalFile(entry)) hasher.update(chunk);
    const hash = hasher.digest('hex');
    manifest.push({ kind: 'file', path: entry.path, hash, executable: entry.executable || undefined });
    files.set(hash, entry);
    progress.step();
  }
  progress.end();
  return { manifest, files };
}

async function* deltaEntries(
  manifest: Manifest,
  files: LocalFile[],
  progress: Progress,
): AsyncGenerator<ArchiveEntry> {
  yield { name: MANIFEST, content: Buffer.from(JSON.stringify(manifest)) };
  for (const file of files) {
    yield { name: `files/${file.path}`, content: { size: file.size, chunks: readLocalFile(file) } };
    progress.step();
  }
  progress.end();
}
