import { warning } from '../../common/problem.js';
import type { RenderContext } from '../contract/rule.js';
import type { Page } from './page.js';

/** A feed's links must be absolute, so a site that is built with no address has none. Its author should know why. */
export function reportMissingAddress(
  context: RenderContext,
  pages: Page[],
  baseUrl: string | undefined,
): void {
  if (baseUrl || !pages.some(({ published }) => published)) return;
  const cure = 'pass --root-url, or set baseUrl in lazypress.yaml or in the request';
  context.report(warning(`the site has dated pages but no address, so it has no feed; ${cure}`, {}));
}
