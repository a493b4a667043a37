/** Adds heading ids, a table of contents and link rewriting to finished HTML, as Markdown has them. */
import { Parser } from 'htmlparser2';
import { escapeHtml } from '../../text/escape.js';
import { headingIds } from '../../text/heading-ids.js';
import { findComments, htmlToText, rewriteLinks } from '../../text/html.js';
import { findTitleHeading } from '../../text/title-heading.js';
import type { Heading } from '../../text/toc.js';
import { renderToc } from '../../text/toc.js';
import type { BodyOptions, Markup, RenderedBody } from '../markup.js';

const CONTENTS = /<p>\s*\{TOC\}\s*<\/p>/g;

/** The markup of finished HTML. The markups that convert to HTML extend it. */
export const htmlMarkup: Markup = {
  title: ({ text }) => findTitleHeading(text)?.text,
  comments: ({ text, line }) => [...findComments(text, line)],
  render: (_context, { text }, options) => finishBody(text, options),
};

export async function finishBody(written: string, { link, fragment }: BodyOptions): Promise<RenderedBody> {
  const found = findHeadings(written);
  const hasToc = written.search(CONTENTS) !== -1;
  const slug = headingIds(found.map(({ id }) => id));

  let html = '';
  let done = 0;
  for (const heading of found.filter(({ id }) => !id && (!fragment || hasToc))) {
    heading.id = slug(heading.text);
    html += `${written.slice(done, heading.afterName)} id="${escapeHtml(heading.id)}"`;
    done = heading.afterName;
  }
  html += written.slice(done);

  const [first] = found;
  const opensWithTitle =
    first?.level === 1 && htmlToText(written.slice(0, first.afterName - '<h1'.length)) === '';
  const outline = { headings: found, opensWithTitle };
  const contents = hasToc ? renderToc(outline) : '';
  if (link) html = await rewriteLinks(html, (href) => link(href));
  return { ...outline, hasToc, html: html.replace(CONTENTS, () => contents) };
}

function findHeadings(html: string): (Heading & { afterName: number })[] {
  const headings: ReturnType<typeof findHeadings> = [];
  let isInside = false;
  const parser: Parser = new Parser({
    onopentag(name, { id = '' }) {
      if (!/^h[1-6]$/.test(name)) return;
      headings.push({ level: Number(name[1]), id, text: '', afterName: parser.startIndex + '<h1'.length });
      isInside = true;
    },
    ontext(text) {
      if (isInside) (headings.at(-1) as Heading).text += text;
    },
    onclosetag(name) {
      if (/^h[1-6]$/.test(name)) isInside = false;
    },
  });
  parser.end(html);
  return headings.map((heading) => ({ ...heading, text: heading.text.replace(/\s+/g, ' ').trim() }));
}
