import type { Diagnostic } from '../../common/problem.js';
import { warning } from '../../common/problem.js';
import { parseDate } from './dates.js';
import type { HtmlComment } from './html.js';

export interface Dates {
  created?: number;
  updated?: number;
}

/**
 * Reads `<!-- word DATE -->` comments. The earliest date is the page's creation, and the next is its update.
 */
export function parseDateComments(
  comments: HtmlComment[],
  { path, timeZone }: { path: string; timeZone: string },
  report: (diagnostic: Diagnostic) => void,
): Dates {
  const times: number[] = [];
  for (const { text, line } of comments) {
    const date = /^\S+\s(.*)$/s.exec(text.trim())?.[1];
    const parsed = date === undefined ? undefined : parseDate(date, timeZone);
    if (parsed?.warning) report(warning(parsed.warning, { path, line }));
    if (parsed?.time !== undefined) times.push(parsed.time);
  }
  const [created, updated] = times.sort((a, b) => a - b);
  return { created, updated };
}
