import { FETCHED_FOLDER } from '../../common/fetched-folder.js';
import { type Diagnostic, formatDiagnostic, Problem, uniqueDiagnostics } from '../../common/problem.js';
import type { ArchiveEntry } from '../../storage/archive/write.js';
import type { StorageReader } from '../../storage/reader.js';
import type { Trees } from '../../storage/tree/trees.js';
import { findCopyUrls } from '../contract/pictures.js';
import { escapeHtml } from '../text/escape.js';
import { decodePath, pathToRoot } from '../text/urls.js';
import type { JobClient } from './job-client.js';
import type { Output } from './jobs.js';
import type { Snapshot } from './snapshot.js';

export interface ExportOptions {
  /** Leaves out the pages that fail, and lists them in `.lazypress-errors`. Otherwise a failed page fails the export. */
  skipErrors?: boolean;
  onDiagnostics?(diagnostics: Diagnostic[]): void;
}

export const ERRORS_FILE = '.lazypress-errors';

/** A site's outputs as files that any static server can host. */
export async function* renderedFiles(
  { jobs, storage }: { jobs: JobClient; storage: StorageReader },
  snapshot: Snapshot,
  { skipErrors, onDiagnostics }: ExportOptions = {},
): AsyncGenerator<ArchiveEntry> {
  const errors: Diagnostic[] = [];
  const report = (diagnostics: Diagnostic[]): void => {
    for (const each of diagnostics) if (each.severity === 'error') errors.push(each);
    if (errors[0] && !skipErrors) throw new Problem('invalid', errors[0].message, errors[0]);
    onDiagnostics?.(diagnostics);
  };
  // Errors that are known without rendering fail the export before its first byte.
  report(await jobs.diagnose(snapshot));
  const { names, diagnostics } = await jobs.names(snapshot);
  report(diagnostics);

  const blobs = storage.openBlobs(snapshot.scratch);
  try {
    for await (const output of withPictures(jobs, snapshot, names)) {
      const { name } = output;
      if (output.kind === 'failed') {
        const problem = Problem.fromData({ ...output.problem, path: output.problem.path ?? name });
        if (!skipErrors) throw problem;
        report([problem.toDiagnostic()]);
        continue;
      }
      if (output.kind === 'rendered') onDiagnostics?.(output.diagnostics);
      if (output.kind === 'rendered') yield { name, content: output.body };
      else if (output.kind === 'redirect') yield { name, content: redirectPage(output) };
      else yield { name, content: { size: output.blob.size, chunks: blobs.stream(output.blob) } };
    }
  } finally {
    blobs.close();
  }
  const lines = uniqueDiagnostics(errors).map((error) => `${formatDiagnostic(error)}\n`);
  if (lines.length > 0) yield { name: ERRORS_FILE, content: Buffer.from(lines.join('')) };
}

/** The outputs with these names, and then the resized pictures that they name. */
async function* withPictures(jobs: JobClient, snapshot: Snapshot, names: string[]): AsyncGenerator<Output> {
  const urls = new Set<string>();
  for await (const output of jobs.outputs(snapshot, names)) {
    if (output.kind === 'rendered' && output.name.endsWith('.html'))
      for (const url of findCopyUrls(output.body)) urls.add(url);
    yield output;
  }
  if (urls.size === 0) return;
  const pictures = [...urls].flatMap((url) => decodePath(url) ?? []).sort();
  // An author may have typed the address of a resized picture that does not exist.
  yield* jobs.outputs(snapshot, await jobs.existing(snapshot, pictures));
}

export async function* sourceFiles(trees: Trees, root: string): AsyncGenerator<ArchiveEntry> {
  for await (const [name, entry] of trees.walk(root)) {
    if (name.startsWith(FETCHED_FOLDER)) continue;
    if (entry.kind === 'file') {
      const content = { size: entry.size, chunks: trees.blobs.stream(entry) };
      yield { name, executable: entry.executable, content };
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
