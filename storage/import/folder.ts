import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import type { ImportEntry } from '../archive/entry.js';

/** An entry of a local folder. A link is passed on as a link, and never followed on the host. */
export type LocalEntry = { path: string } & (
  | { kind: 'file'; file: string; size: number; executable: boolean; modified: number }
  | { kind: 'folder' }
  | { kind: 'symlink'; target: string }
);

const READ_WHOLE_BYTES = 256 * 1024;

export async function* readFolder(entries: LocalEntry[]): AsyncGenerator<ImportEntry> {
  for (const entry of entries)
    yield entry.kind === 'file' ? { ...entry, content: readLocalFile(entry) } : entry;
}

/** The file is opened only when its content is asked for. */
export async function* readLocalFile({ file, size }: { file: string; size: number }): AsyncGenerator<Buffer> {
  if (size <= READ_WHOLE_BYTES) yield await readFile(file);
  else yield* createReadStream(file);
}
