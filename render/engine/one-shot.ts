import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import type { ImportOptions, Sources } from '../../storage/import/import.js';
import type { Diagnostic } from '../../storage/problem.js';
import type { Storage } from '../../storage/storage.js';
import type { View } from './view.js';

export interface OneShot {
  view: View;
  diagnostics: Diagnostic[];
  /** Deletes every trace of it. */
  discard(): Promise<void>;
}

/** Imports sources into a database of their own, to be rendered once and not kept. */
export async function openOneShot(
  storage: Storage,
  sources: Sources,
  options: ImportOptions,
  settings: Pick<View, 'dialect' | 'baseUrl' | 'clock'>,
): Promise<OneShot> {
  const folder = await storage.makeTemporary();
  try {
    const scratchFile = join(folder.path, 'sources.db');
    const { tree, diagnostics } = await storage.store.import(sources, options, scratchFile);
    return {
      view: { id: randomUUID(), scratchFile, tree, ...settings },
      diagnostics,
      discard: folder.remove,
    };
  } catch (error) {
    await folder.remove();
    throw error;
  }
}
