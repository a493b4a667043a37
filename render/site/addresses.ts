/** From the addresses that authors state to outputs, one for each page. */

import { warning } from '../../common/problem.js';
import type { Reporter } from '../contract/rule.js';
import { decodePath, isHidden, outputUrl } from '../text/urls.js';
import type { Page } from './page.js';

/** The output for an address. `a/b.html` is that file, and any other address is a folder's `index.html`. */
export function addressToOutput(address: string): string | undefined {
  const path = (decodePath(address) ?? address)
    .split('/')
    .filter((name) => name !== '' && name !== '.')
    .join('/');
  if (isHidden(path) || /^[a-z]+:\/\//i.test(address) || /[\\\p{Cc}]/u.test(address + path)) return undefined;
  return /\.html?$/i.test(path) ? path : `${path}${path && '/'}index.html`;
}

/**
 * Gives every page an address of its own. A page that states its address wins over one that has it from its file's
 * name, and then the first in path order wins. The other page moves, so that nothing is lost.
 */
export function settleAddresses<P extends Page>(pages: P[], root: string, report: Reporter): P[] {
  const owners = new Map<string, P>();
  for (const page of pages) {
    const owner = owners.get(page.output);
    if (!owner || (page.statesAddress && !owner.statesAddress)) owners.set(page.output, page);
  }
  return pages.map((page) => {
    const owner = owners.get(page.output) as P;
    if (owner === page) return page;
    const { source = '', fallbackOutput } = page;
    const isFree = fallbackOutput !== undefined && !owners.has(fallbackOutput);
    const output = isFree ? fallbackOutput : `${source.slice(root.length)}/index.html`;
    owners.set(output, page);
    const conflict = `${owner.source} and ${source} both claim /${outputUrl(page.output)}`;
    report(warning(`${conflict}, so ${source} is at /${outputUrl(output)}`, { path: source }));
    return { ...page, output };
  });
}
