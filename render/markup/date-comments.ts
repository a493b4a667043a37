import { type Diagnostic, warning } from '../engine/dialect.js';
import { readDate } from './dates.js';
import type { Comment } from './markup.js';

export interface Dates {
  created?: number;
  updated?: number;
}

/** Comments of the form `<!-- word DATE -->`: the earliest dates the page, and the next its update. */
export function datesOfComments(
  comments: Comment[],
  { path, timeZone }: { path: string; timeZone: string },
  report: (diagnostic: Diagnostic) => void,
): Dates {
  const times: number[] = [];
  for (const { text, line } of comments) {
    const date = /^\S+\s(.*)$/s.exec(text.trim())?.[1];
    const reading = date === undefined ? undefined : readDate(date, timeZone);
    if (reading?.doubt) report(warning(reading.doubt, { path, line }));
    if (reading?.time !== undefined) times.push(reading.time);
  }
  const [created, updated] = times.sort((a, b) => a - b);
  return { created, updated };
}
