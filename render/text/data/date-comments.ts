import { warning } from '../../../common/problem.js';
import type { Reporter } from '../../contract/rule.js';
import type { HtmlComment } from '../html.js';
import { type PageDate, parseDate } from './dates.js';

/** Reads `<!-- word DATE -->` comments. The earliest date is the page's publication, and the next is its update. */
export function parseDateComments(
  comments: HtmlComment[],
  { path, timeZone }: { path: string; timeZone: string },
  report: Reporter,
): { published?: PageDate; updated?: PageDate } {
  const dates: PageDate[] = [];
  for (const { text, line } of comments) {
    const date = /^\S+\s(.*)$/s.exec(text.trim())?.[1];
    const parsed = date === undefined ? undefined : parseDate(date, timeZone);
    if (parsed?.warning) report(warning(parsed.warning, { path, line }));
    if (parsed?.time !== undefined) dates.push({ time: parsed.time, offset: parsed.offset });
  }
  const [published, updated] = dates.sort((a, b) => a.time - b.time);
  return { published, updated };
}
