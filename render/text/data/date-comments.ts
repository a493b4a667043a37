import type { Diagnostic } from '../../../common/problem.js';
import { warning } from '../../../common/problem.js';
import type { HtmlComment } from '../html.js';
import type { ParsedDate } from './dates.js';
import { parseDate } from './dates.js';

export interface Dates {
  created?: number;
  updated?: number;
  /** The minutes from UTC in which each was written, if it says. */
  createdOffset?: number;
  updatedOffset?: number;
}

/**
 * Reads `<!-- word DATE -->` comments. The earliest date is the page's creation, and the next is its update.
 */
export function parseDateComments(
  comments: HtmlComment[],
  { path, timeZone }: { path: string; timeZone: string },
  report: (diagnostic: Diagnostic) => void,
): Dates {
  const dates: ParsedDate[] = [];
  for (const { text, line } of comments) {
    const date = /^\S+\s(.*)$/s.exec(text.trim())?.[1];
    const parsed = date === undefined ? undefined : parseDate(date, timeZone);
    if (parsed?.warning) report(warning(parsed.warning, { path, line }));
    if (parsed?.time !== undefined) dates.push(parsed);
  }
  const [created, updated] = dates.sort((a, b) => (a.time as number) - (b.time as number));
  return {
    created: created?.time,
    createdOffset: created?.offset,
    updated: updated?.time,
    updatedOffset: updated?.offset,
  };
}
