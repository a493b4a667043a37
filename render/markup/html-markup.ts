/** What the markups that make HTML directly have in common: headings, contents and links, as Markdown has them. */
import { Parser } from 'htmlparser2';
import { contentsOf } from './contents.js';
import { escapeHtml } from './escape.js';
import { headingIds } from './heading-ids.js';
import { rawComments, rewriteLinks, wordsOf } from './html.js';
import type { Body, BodyOptions, Heading, Markup } from './markup.js';

const CONTENTS = /<p>\s*\{TOC\}\s*<\/p>/g;

/** Finished HTML, on which the others build. */
export const htmlMarkup: Markup = {
  title: ({ text }) => headingsIn(text)[0]?.text || undefined,
  comments: ({ text, line }) => [...rawComments(text, line)],
  render: (_site, { text }, options) => bodyOf(text, options),
};

export async function bodyOf(written: string, { link, fragment }: BodyOptions): Promise<Body> {
  const found = headingsIn(written);
  const hasContents = written.search(CONTENTS) !== -1;
  const slug = headingIds();
  for (const { id } of found) if (id) slug(id);

  let html = '';
  let done = 0;
  for (const heading of found.filter(({ id }) => !id && (!fragment || hasContents))) {
    heading.id = slug(heading.text);
    html += `${written.slice(done, heading.afterName)} id="${escapeHtml(heading.id)}"`;
    done = heading.afterName;
  }
  html += written.slice(done);

  const [first] = found;
  const opensWithTitle =
    first?.level === 1 && wordsOf(written.slice(0, first.afterName - '<h1'.length)) === '';
  const outline = { headings: found, opensWithTitle };
  const contents = hasContents ? contentsOf(outline) : '';
  if (link) html = await rewriteLinks(html, link);
  return { ...outline, hasContents, html: html.replace(CONTENTS, () => contents) };
}

function headingsIn(html: string): (Heading & { afterName: number })[] {
  const headings: ReturnType<typeof headingsIn> = [];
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
