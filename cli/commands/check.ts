import { checkSite } from '../../render/engine/check.js';
import { findRoot } from '../local/root.js';
import { openSite, type SiteOptions, withPress } from '../local/site.js';
import { counted, FAILURE, Progress, report, say } from '../terminal.js';

export async function check(folder: string | undefined, options: SiteOptions): Promise<void> {
  const root = findRoot(folder, options);
  const progress = new Progress('Checking', options);
  const diagnostics = await withPress(async (press) => {
    const { view, diagnostics } = await openSite(press, root, options);
    return checkSite(press.engine, view, diagnostics, () => progress.step());
  });
  progress.end();
  report(diagnostics, console.log);
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  if (!options.quiet)
    say(
      `Checked ${counted(progress.count, 'file')}: ${counted(errors, 'error')}, ${counted(diagnostics.length - errors, 'warning')}`,
    );
  if (errors > 0) process.exitCode = FAILURE;
}
