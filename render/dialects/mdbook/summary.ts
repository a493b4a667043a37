import { posix } from 'node:path';
import { Problem } from '../../../common/problem.js';
import type { SourceText } from '../../text/source-text.js';
import { decodePath } from '../../text/urls.js';

/** One line of `SUMMARY.md`: a chapter, a draft (no path), a part's title, or a separator (no title). */
export interface SummaryEntry {
  title: string;
  path?: string;
  number?: string;
  line: number;
  children: SummaryEntry[];
}

const CHAPTER =
  /^([ \t]*)([-*+][ \t]+|\d+[.)][ \t]+)?\[(.*)\]\(\s*(?:<(.*)>|(.*?))(?:\s+"[^"]*")?\s*\)[ \t]*$/;

/** Markdown's marks have no place in a sidebar. */
const asTitle = (text: string): string => text.replace(/\\(\W)|`|\*\*/g, '$1').trim();

export function parseSummary({ path, text }: SourceText): SummaryEntry[] {
  const top: SummaryEntry[] = [];
  const open: { indent: number; entry: SummaryEntry }[] = [];
  let chapters = 0;
  let hasBegun = false;
  const lines = text.replace(/<!--.*?-->/gs, (comment) => comment.replace(/./g, '')).split('\n');
  for (const [index, content] of lines.entries()) {
    const line = index + 1;
    const [, spaces = '', bullet, title, bracketed, target = bracketed] = CHAPTER.exec(content) ?? [];
    const heading = /^#+[ \t]+(.*)/.exec(content)?.[1];
    if (title !== undefined) {
      const indent = spaces.replaceAll('\t', '    ').length;
      while (open.length > 0 && (!bullet || indent < (open.at(-1)?.indent ?? 0) + 2)) open.pop();
      const parent = open.at(-1)?.entry;
      const number = bullet && (parent ? `${parent.number}${parent.children.length + 1}.` : `${++chapters}.`);
      const entry = {
        title: asTitle(title),
        path: target ? posix.normalize(decodePath(target) ?? target) : undefined,
        number,
        line,
        children: [],
      };
      (parent?.children ?? top).push(entry);
      if (bullet) open.push({ indent, entry });
    } else if (/^ *(-{3,}|\*{3,}) *$/.test(content) || (heading && hasBegun)) {
      top.push({ title: asTitle(heading ?? ''), line, children: [] });
    } else if (/^[ \t]*([-*+][ \t]|\[.*\]\()/.test(content)) {
      throw new Problem('invalid', 'an entry of the summary must be one link, as in "- [Title](file.md)"', {
        path,
        line,
      });
    }
    // The first heading is the summary's own title.
    hasBegun ||= heading !== undefined || title !== undefined;
  }
  return top;
}
