import { warning } from '../../common/problem.js';
import type { RenderContext } from '../contract/rule.js';
import { lineCounter } from '../text/lines.js';
import { readText } from '../text/source-text.js';
import type { Page } from './page.js';

/** Today is already tomorrow somewhere. */
const TOLERANCE_MS = 24 * 60 * 60 * 1000;

/** Other generators hold such a page back, so its author may not expect it to be public. */
export async function reportFutureDates(context: RenderContext, pages: Page[]): Promise<void> {
  const latest = pages.reduce((time, { published }) => Math.max(time, published?.time ?? 0), 0);
  if (context.hasPassed(latest - TOLERANCE_MS)) return;
  for (const { source: path = '', published, notBefore } of pages) {
    if (!published || notBefore !== undefined || context.hasPassed(published.time - TOLERANCE_MS)) continue;
    const text = (await readText(context, path)) ?? '';
    const at = text.indexOf(String(new Date(published.time).getUTCFullYear()));
    const line = at === -1 ? undefined : lineCounter(text)(at);
    context.report(
      warning('the date is in the future, and the page is published all the same', { path, line }),
    );
  }
}
