import { relative, resolve, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { renderedFiles } from '../../render/engine/export.js';
import { listNamedFiles, namesFiles } from '../local/named-files.js';
import { OutputFolder } from '../local/output-folder.js';
import { findRoot } from '../local/root.js';
import { openSite, type SiteOptions, withServices } from '../local/site.js';
import { Progress, pluralize, report, say } from '../terminal.js';

export interface BuildOptions extends SiteOptions {
  output?: string;
  skipErrors?: boolean;
}

const shown = (path: string): string => relative('.', path) || '.';

/** `args` is a site's folder, or else source files. */
export async function build(args: string[], given: BuildOptions): Promise<void> {
  const files = namesFiles(args, given.directory) ? listNamedFiles(args, given.directory) : undefined;
  const options = files ? { ...given, files, dialect: 'literate' } : given;
  const root = findRoot(files ? '.' : args[0], options);
  await withServices(async (services) => {
    const progress = new Progress('Building', options);
    const { snapshot, diagnostics } = await openSite(services, root, options);
    const usual = await services.jobs.buildTarget(snapshot);
    const output = new OutputFolder(
      options.output ? resolve(options.directory ?? '.', options.output) : resolve(root, usual.folder),
    );
    const isOutside = relative(root, output.path).split(sep)[0] === '..';
    const mayReplace = isOutside || (usual.canOverwrite && output.path === resolve(root, usual.folder));

    // Writes the build record on exit, Ctrl-C included, so that the next build knows which files it may
    // replace.
    process.once('exit', () => output.close());

    const found = [diagnostics];
    let written = 0;
    let outputs = renderedFiles(services, snapshot, {
      skipErrors: options.skipErrors,
      onDiagnostics: (each) => found.push(each),
    });
    if (files)
      outputs = (await import('../local/docco-names.js')).withDoccoNames(
        outputs,
        files.map(({ path }) => path),
      );
    try {
      for await (const { name, content = Buffer.alloc(0) } of outputs) {
        written += Number(
          output.write(name, Buffer.isBuffer(content) ? content : await buffer(content.chunks), mayReplace),
        );
        progress.step();
      }
      const { removed } = output.prune();
      progress.end();
      if (options.quiet) return;
      report(found.flat(), say);
      say(
        `Built ${pluralize(progress.count, 'file')} in ${shown(output.path)}: ${written} written, ${removed} removed`,
      );
    } finally {
      progress.end();
    }
  });
}

export async function clean(folder: string | undefined, options: BuildOptions): Promise<void> {
  const root = findRoot(folder, options);
  const usual = (): Promise<string> =>
    withServices(async (services) =>
      resolve(
        root,
        (await services.jobs.buildTarget((await openSite(services, root, options)).snapshot)).folder,
      ),
    );
  const output = new OutputFolder(
    options.output ? resolve(options.directory ?? '.', options.output) : await usual(),
  );
  const { removed, kept } = output.prune();
  output.close();
  if (options.quiet) return;
  for (const name of kept) say(`Kept ${name}, which has changed since it was built`);
  say(`Removed ${pluralize(removed, 'file')} from ${shown(output.path)}`);
}
