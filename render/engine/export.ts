import { type Diagnostic, Problem } from '../../storage/problem.js';
import type { Trees } from '../../storage/tree.js';
import { escapeHtml } from '../markup/escape.js';
import { rootOf } from '../markup/urls.js';
import type { Engine } from './engine.js';
import type { Output } from './jobs.js';
import type { ArchiveEntry } from './pack.js';
import type { View } from './view.js';

/** A site's outputs as files that any static server can host. One failed page fails the export. */
export async function* renderedFiles(
  engine: Engine,
  view: View,
  onWarnings?: (diagnostics: Diagnostic[]) => void,
): AsyncGenerator<ArchiveEntry> {
  // Faults that are known without rendering are told before the first byte is sent.
  const diagnostics = await engine.inspect(view);
  const fault = diagnostics.find(({ severity }) => severity === 'error');
  if (fault) throw new Problem('invalid', fault.message, fault);

  onWarnings?.(diagnostics);
  const blobs = engine.openBlobs(view);
  try {
    for await (const output of engine.outputs(view)) {
      const { name } = output;
      if (output.kind === 'failed')
        throw Problem.revive({ ...output.problem, path: output.problem.path ?? name });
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

/** A static server cannot send a 301, but browsers and search engines follow this in its place. */
function redirectPage({ name, to }: Extract<Output, { kind: 'redirect' }>): Buffer {
  const url = escapeHtml(to.startsWith('/') ? rootOf(name) + to : to);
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
