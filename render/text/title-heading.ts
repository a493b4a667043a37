import { htmlToText } from './html.js';

/** The heading that can stand for a page's title. */
export interface TitleHeading {
  text: string;
  level: number;
  /** Whether no words come before it. */
  opensPage: boolean;
  /** The offsets of the whole element. */
  start: number;
  end: number;
}

/** A heading, or else something in which a heading would not count. */
const HEADING =
  /<!--.*?(?:-->|$)|<(script|style|template|textarea|blockquote)\b.*?(?:<\/\1|$)|<h([1-6])\b[^<>]*>(.{0,4000}?)<\/h\2\s*>/gis;

/** Most pages open with a word of a paragraph or a list, and then what comes before a heading need not be parsed. */
const OPENING_WORD = /^(?:\s*<(?:p|ul|ol|li|blockquote|em|strong)>){1,8}\s*[\p{L}\p{N}]/u;

/** The first `h1`, or else a lesser heading that opens the page. */
export function findTitleHeading(html: string): TitleHeading | undefined {
  let opener: TitleHeading | undefined;
  let isFirst = true;
  for (const { 0: whole, 2: digit, 3: inner = '', index: start } of html.matchAll(HEADING)) {
    if (!digit || (digit !== '1' && !isFirst)) continue;
    const text = htmlToText(inner) || htmlToText(inner, { withAlt: true });
    const opensPage = isFirst && !OPENING_WORD.test(html) && htmlToText(html.slice(0, start)) === '';
    const heading = { text, level: Number(digit), opensPage, start, end: start + whole.length };
    if (text && digit === '1') return heading;
    if (text && opensPage) opener = heading;
    if (!/<h1/i.test(html)) break;
    isFirst = false;
  }
  return opener;
}

/** The HTML with its title heading as an `h1`. */
export function promoteHeading(html: string, { start, end }: TitleHeading): string {
  const heading = html.slice(start, end);
  return (
    html.slice(0, start) + heading.replace(/^<h\d/i, '<h1').replace(/h\d\s*>$/i, 'h1>') + html.slice(end)
  );
}
