import { warning } from '../../common/problem.js';
import type { RoutingContext } from '../contract/dialect.js';
import { lineCounter } from '../text/lines.js';
import { readText } from '../text/source-text.js';

/** Today is already tomorrow somewhere. */
const TOLERANCE_MS = 24 * 60 * 60 * 1000;

/** Other generators hold such a page back, so its author may not expect it to be public. */
export async function reportFutureDates(
  context: RoutingContext,
  pages: { source: string; created?: number }[],
): Promise<void> {
  for (const { source: path, created } of pages) {
    if (created === undefined || context.hasPassed(created - TOLERANCE_MS)) continue;
    const text = (await readText(context, path)) ?? '';
    const at = text.indexOf(String(new Date(created).getUTCFullYear()));
    const line = at === -1 ? undefined : lineCounter(text)(at);
    context.report(
      warning('the date is in the future, and the page is published all the same', { path, line }),
    );
  }
}
