import type { Diagnostic } from '../../../common/problem.js';
import { addressConflict } from '../../site/failures.js';
import { outputName } from './addresses.js';
import type { Page } from './page-types.js';

/**
 * Gives every page an address of its own. A page that states its address wins over one that has it from its file's
 * name, and then the first in path order wins. The other page moves, so that nothing is lost.
 */
export function settleAddresses(
  pages: Page[],
  report: (diagnostic: Diagnostic) => void,
): { pages: Page[]; moved: [source: string, name: string][] } {
  const owners = new Map<string, Page>();
  for (const page of pages) {
    const owner = owners.get(page.name);
    if (!owner || (page.claim && !owner.claim)) owners.set(page.name, page);
  }
  const moved: [string, string][] = [];
  const settled = pages.map((page) => {
    const { source } = page;
    const owner = owners.get(page.name) as Page;
    if (owner === page) return page;
    const usual = outputName({ source }, true);
    const name = owners.has(usual) ? `${source}/index.html` : usual;
    owners.set(name, page);
    moved.push([source, name]);
    report(addressConflict(page.name, owner.source, source, name));
    return { ...page, name };
  });
  return { pages: settled, moved };
}
