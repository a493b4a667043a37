import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { isSiteName, SITE_NAME_RULE } from '../../render/engine/hosting/addresses.js';
import { type ArchiveEntry, packArchive } from '../../render/engine/pack.js';
import { MANIFEST, type Manifest } from '../../storage/import/delta.js';
import { contentOf, type LocalEntry } from '../../storage/import/folder.js';
import { type Diagnostic, Problem } from '../../storage/problem.js';
import { type Account, ServiceClient } from '../client.js';
import { findRoot } from '../local/root.js';
import { type SiteOptions, sourcesOf } from '../local/site.js';
import { counted, FAILURE, Progress, report, say } from '../terminal.js';

export interface PublishOptions extends SiteOptions, Account {
  site?: string;
  preview?: boolean;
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

  const { manifest, files } = await survey(sourcesOf(root, options), new Progress('Reading', options));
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
    `/sites/${site}/revisions/delta?activate=${!options.preview}`,
    packArchive(delta(manifest, wanted, new Progress('Sending', options)), 'tar.gz'),
  );

  const errors = revision.diagnostics.filter(({ severity }) => severity === 'error');
  report(options.quiet ? errors : revision.diagnostics, say);
  if (!options.quiet)
    say(`Published ${counted(revision.files, 'file')} to ${site}, and sent ${wanted.length}`);
  console.log(options.preview ? revision.previewUrl : revision.url);
  if (errors.length > 0) process.exitCode = FAILURE;
}

async function survey(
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
    for await (const chunk of contentOf(entry)) hasher.update(chunk);
    const hash = hasher.digest('hex');
    manifest.push({ kind: 'file', path: entry.path, hash, executable: entry.executable || undefined });
    files.set(hash, entry);
    progress.step();
  }
  progress.end();
  return { manifest, files };
}

async function* delta(
  manifest: Manifest,
  files: LocalFile[],
  progress: Progress,
): AsyncGenerator<ArchiveEntry> {
  yield { name: MANIFEST, content: Buffer.from(JSON.stringify(manifest)) };
  for (const file of files) {
    yield { name: `files/${file.path}`, content: { size: file.size, chunks: contentOf(file) } };
    progress.step();
  }
  progress.end();
}
