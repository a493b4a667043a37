import { defineRule } from '../contract/rule.js';
import { RedirectTable } from './redirect-table.js';
import type { Redirect } from './redirects-file.js';
import { redirects } from './redirects-file.js';

/** The rules that decide what `_redirects` hides. It is empty for most sites, so that other rules disturb no index. */
export const hidingRules = defineRule('redirects/hiding', async (context, _: null): Promise<Redirect[]> => {
  const forced = (await context.derive(redirects, null)).filter(({ isForced }) => isForced);
  return forced
    .slice(0, forced.findLastIndex(({ status }) => status >= 400) + 1)
    .map((rule, order) => ({ ...rule, order, location: undefined }));
});

/** Returns a test for the outputs that may be in listings and feeds. */
export function createVisibilityTest(hiding: Redirect[]): (name: string) => boolean {
  const table = new RedirectTable(hiding);
  return (name) => hiding.length === 0 || !table.findHiding(name);
}
