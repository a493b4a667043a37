import { type Diagnostic, Problem } from '../../common/problem.js';
import type { ArchiveEntry } from '../../storage/archive/write.js';
import type { StorageReader } from '../../storage/reader.js';
import type { Trees } from '../../storage/tree/trees.js';
import { escapeHtml } from '../text/escape.js';
import { pathToRoot } from '../text/urls.js';
import type { JobClient } from './job-client.js';
import type { Output } from './jobs.js';
import type { Snapshot } from './snapshot.js';

/** A site's outputs as files that any static server can host. One failed page fails the export. */
export async function* renderedFiles(
  { jobs, storage }: { jobs: JobClient; storage: StorageReader },
  snapshot: Snapshot,
  onWarnings?: (diagnostics: Diagnostic[]) => void,
): AsyncGenerator<ArchiveEntry> {
  // Errors that are known without rendering fail the export before its first byte.
  const diagnostics = await jobs.diagnose(snapshot);
  const error = diagnostics.find(({ severity }) => severity === 'error');
  if (error) throw new Problem('invalid', error.message, error);

  onWarnings?.(diagnostics);
  const blobs = storage.openBlobs(snapshot.scratch);
  try {
    for await (const output of jobs.outputs(snapshot)) {
      const { name } = output;
      if (output.kind === 'failed')
        throw Problem.fromData({ ...output.problem, path: output.problem.path ?? name });
      if (output.kind === 'rendered') onWarnings?.(output.diagnostics);
      if (output.kind === 'rendered') yield { name, content: output.body };
      else if (output.kind === 'redirect') yield { name, content: redirectPage(output) };
      else yield { name, content: { size: output.blob.size, chunks: blobs.stream(output.blob) } };
    }
  } finally {
    blobs.close();
  }
}

export async function* sourceFiles(trees: Trees, root: string): AsyncGenerator<ArchiveEntry> {
  for await (const [name, entry] of trees.walk(root)) {
    if (entry.kind === 'file') {
      yield {
        name,
        executable: entry.executable,
        content: { size: entry.size, chunks: trees.blobs.stream(entry) },
      };
    } else if ((await trees.list(entry.hash)).length === 0) {
      yield { name };
    }
  }
}

/** The HTML that stands for a redirect in an export, since a static server cannot send a 301. */
function redirectPage({ name, to }: Extract<Output, { kind: 'redirect' }>): Buffer {
  const url = escapeHtml(to.startsWith('/') ? pathToRoot(name) + to : to);
  return Buffer.from(
    [
      '<!DOCTYPE html>',
      '<meta charset="utf-8">',
      '<title>Moved</title>',
      `<link rel="canonical" href="${url}">`,
      `<meta http-equiv="refresh" content="0; url=${url}">`,
      `<p>This page has <a href="${url}">moved</a>.</p>\n`,
    ].join('\n'),
  );
}
