import { relative, resolve, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { renderedFiles } from '../../render/engine/export.js';
import { OutputFolder } from '../local/output-folder.js';
import { findRoot } from '../local/root.js';
import { openSite, type SiteOptions, withPress } from '../local/site.js';
import { counted, Progress, report, say } from '../terminal.js';

export interface BuildOptions extends SiteOptions {
  output?: string;
}

const shown = (path: string): string => relative('.', path) || '.';

export async function build(folder: string | undefined, options: BuildOptions): Promise<void> {
  const root = findRoot(folder, options);
  await withPress(async (press) => {
    const progress = new Progress('Building', options);
    const { view, diagnostics } = await openSite(press, root, options);
    const usual = await press.engine.destination(view);
    const output = new OutputFolder(
      options.output ? resolve(options.directory ?? '.', options.output) : resolve(root, usual.folder),
    );
    const isOutside = relative(root, output.path).split(sep)[0] === '..';
    const mayReplace = isOutside || (usual.holdsOldOutput && output.path === resolve(root, usual.folder));

    // Also on Ctrl-C, so that what was written is still known for built.
    process.once('exit', () => output.close());

    const found = [diagnostics];
    let written = 0;
    try {
      for await (const { name, content = Buffer.alloc(0) } of renderedFiles(press.engine, view, (each) =>
        found.push(each),
      )) {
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
        `Built ${counted(progress.count, 'file')} in ${shown(output.path)}: ${written} written, ${removed} removed`,
      );
    } finally {
      progress.end();
    }
  });
}

export async function clean(folder: string | undefined, options: BuildOptions): Promise<void> {
  const root = findRoot(folder, options);
  const usual = (): Promise<string> =>
    withPress(async (press) =>
      resolve(root, (await press.engine.destination((await openSite(press, root, options)).view)).folder),
    );
  const output = new OutputFolder(
    options.output ? resolve(options.directory ?? '.', options.output) : await usual(),
  );
  const { removed, kept } = output.prune();
  output.close();
  if (options.quiet) return;
  for (const name of kept) say(`Kept ${name}, which has changed since it was built`);
  say(`Removed ${counted(removed, 'file')} from ${shown(output.path)}`);
}
