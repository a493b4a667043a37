import { type Diagnostic, warning } from '../../../common/problem.js';
import { isPattern, isRedirection, type Redirect } from '../../site/redirects-file.js';
import { parentFolders } from '../../text/urls.js';
import type { OutputNames } from '../jobs.js';
import { isServable, type Router } from './router.js';
import type { Watchdog } from './watchdog.js';

const isHtml = (name: string): boolean => /\.html?$/i.test(name);

/** Lists an export's outputs in order: all that the service answers with content, and a page for each redirect. */
export async function listExportNames(
  dialectNames: AsyncIterable<string>,
  router: Router,
  watchdog: Watchdog,
): Promise<OutputNames> {
  const names = new Set<string>();
  const isExported = async (name: string): Promise<boolean> => {
    const found = await router.findByName(name);
    return found !== undefined && found.status < 400 && (found.route?.kind !== 'redirect' || isHtml(name));
  };
  const hasForced = router.redirects.rules.some(({ isForced }) => isForced);
  for await (const name of dialectNames) {
    watchdog.begin();
    if (isServable(name) && (!hasForced || (await isExported(name)))) names.add(name);
  }

  const findFileAbove = (name: string): string | undefined =>
    parentFolders(name)
      .map((folder) => folder.slice(0, -1))
      .find((path) => names.has(path));
  const diagnostics: Diagnostic[] = [];
  for (const name of names) {
    const path = findFileAbove(name);
    if (path && names.delete(path))
      diagnostics.push(warning(`left out of the export, where it is the folder of ${name}`, { path }));
  }

  for (const name of router.redirects.rules.flatMap((rule) => redirectPageName(rule) ?? [])) {
    if (!isServable(name) || findFileAbove(name)) continue;
    if ((await router.findByName(name))?.rule && (await isExported(name))) names.add(name);
  }
  return { names: [...names].sort(), diagnostics };
}

/** The name of the page that stands for a redirect in an export. Wildcards and non-HTML paths have none. */
function redirectPageName(rule: Redirect): string | undefined {
  if (!isRedirection(rule.status) || isPattern(rule)) return undefined;
  const path = rule.from.join('/');
  if (isHtml(path)) return path;
  return /\.\w+$/.test(path) ? undefined : [...rule.from, 'index.html'].join('/');
}
