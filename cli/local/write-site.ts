/** Renders a local site into its output folder. */

import { relative, resolve, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { toReport } from '../../common/report.js';
import { ERRORS_FILE, renderedFiles } from '../../render/engine/export.js';
import type { LocalEntry } from '../../storage/import/folder.js';
import { Progress } from '../terminal.js';
import type { BuildSummary } from './last-build.js';
import { OutputFolder } from './output-folder.js';
import { openSite, withServices } from './site.js';
import type { SiteOptions } from './sources.js';

export interface BuildResult extends BuildSummary {
  written: number;
  removed: number;
  /** False if the same sources might give another result: they read the clock, or a page failed. */
  isRepeatable: boolean;
}

export const writeSite = (
  root: string,
  entries: LocalEntry[],
  options: SiteOptions & { output?: string; skipErrors?: boolean },
): Promise<BuildResult> =>
  withServices(async (services) => {
    const progress = new Progress('Building', options);
    const { snapshot, diagnostics } = await openSite(services, root, options, entries);
    const usual = await services.jobs.buildTarget(snapshot);
    const output = new OutputFolder(
      options.output ? resolve(options.directory ?? '.', options.output) : resolve(root, usual.folder),
    );
    const isOutside = relative(root, output.path).split(sep)[0] === '..';
    const mayReplace = isOutside || (usual.canOverwrite && output.path === resolve(root, usual.folder));
    // Writes the build record on exit, Ctrl-C included, so that the next build knows which files it may replace.
    process.once('exit', () => output.close());

    const found = [diagnostics];
    const names: string[] = [];
    let written = 0;
    let outputs = renderedFiles(services, snapshot, {
      skipErrors: options.skipErrors,
      onDiagnostics: (each) => found.push(each),
    });
    if (options.files)
      outputs = (await import('./docco-names.js')).withDoccoNames(
        outputs,
        options.files.map(({ path }) => path),
      );
    try {
      for await (const { name, content = Buffer.alloc(0) } of outputs) {
        written += Number(
          output.write(name, Buffer.isBuffer(content) ? content : await buffer(content.chunks), mayReplace),
        );
        names.push(name);
        progress.step();
      }
    } finally {
      progress.end();
    }
    const { removed } = output.prune();
    output.close();
    const isRepeatable = !services.jobs.hasReadClock && !names.includes(ERRORS_FILE);
    return {
      folder: output.path,
      names,
      diagnostics: toReport(found.flat()),
      written,
      removed,
      isRepeatable,
    };
  });
