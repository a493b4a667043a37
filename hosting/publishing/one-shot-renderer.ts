import { onAbort } from '../../common/abort.js';
import { type Diagnostic, Problem } from '../../common/problem.js';
import type { Engine } from '../../render/engine/engine.js';
import { type ExportOptions, renderedFiles } from '../../render/engine/export.js';
import type { JobClient } from '../../render/engine/job-client.js';
import type { ContentOutput, JobValue } from '../../render/engine/jobs.js';
import type { Snapshot } from '../../render/engine/snapshot.js';
import { decodePath, encodePath } from '../../render/text/urls.js';
import type { ArchiveEntry } from '../../storage/archive/write.js';
import type { ImportOptions } from '../../storage/import/import.js';
import type { Storage, Upload } from '../../storage/storage.js';

export interface OneShotRendererOptions {
  storage: Storage;
  engine: Engine;
  jobs: JobClient;
  importOptions: ImportOptions;
  now(): number;
}

/** An uploaded site that is rendered once and never published. */
export interface OneShot {
  /** The warnings from importing the upload. */
  diagnostics: Diagnostic[];
  files(options: ExportOptions): AsyncIterable<ArchiveEntry>;
  /** The output at a URL path, after any redirects within the site. */
  output(path: string): Promise<{ output: ContentOutput; content: Buffer | AsyncIterable<Buffer> }>;
}

const MAX_REDIRECTS = 5;

/** Renders sources that belong to no site, and keeps nothing. */
export class OneShotRenderer {
  readonly #options: OneShotRendererOptions;

  constructor(options: OneShotRendererOptions) {
    this.#options = options;
  }

  /** Imports an archive into a scratch store, which is deleted when `done` aborts. */
  async open(
    upload: Upload,
    { strip, dialect, baseUrl }: Pick<Snapshot, 'dialect' | 'baseUrl'> & { strip?: number },
    done: AbortSignal,
  ): Promise<OneShot> {
    const { storage, importOptions, now } = this.#options;
    const clock = now();
    const { id, tree, diagnostics, remove } = await storage.spool(upload, (file) =>
      storage.importScratch({ kind: 'archive', file, strip }, importOptions),
    );
    // A folder that cannot be removed now is removed at the next start.
    onAbort(done, () => void remove().catch(() => {}));
    const snapshot = { id, scratch: id, tree, dialect, baseUrl, clock };
    return {
      diagnostics,
      files: (options) => renderedFiles(this.#options, snapshot, options),
      output: async (path) => {
        const output = await this.#findOutput(snapshot, path);
        if (output.kind === 'rendered') return { output, content: output.body };
        const blobs = storage.openBlobs(id);
        onAbort(done, () => blobs.close());
        return { output, content: blobs.stream(output.blob) };
      },
    };
  }

  document(name: string, content: Buffer, fragment: boolean): Promise<JobValue<'document'>> {
    return this.#options.jobs.document({ name, content, fragment, clock: this.#options.now() });
  }

  async #findOutput(snapshot: Snapshot, requested: string): Promise<ContentOutput> {
    let path = `/${requested.replace(/^\//, '')}`.normalize('NFC');
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const { response } = await this.#options.engine.load(snapshot, {
        decoded: path,
        raw: encodePath(path),
      });
      const { output, status } = response;
      if (!output || status === 404) break;
      if (output.kind === 'failed') throw Problem.fromData(output.problem);
      if (output.kind !== 'redirect') return output;
      path = decodePath(output.to) ?? '';
    }
    throw new Problem('not-found', `the site has nothing at ${requested}`);
  }
}
