/** A file's comments are parsed as one document, so that its references, footnotes and heading ids are shared. */
import markdownIt from 'markdown-it';
import { once } from '../../../common/once.js';
import { headingIds } from '../../text/heading-ids.js';
import type { Heading } from '../../text/toc.js';
import { htmlToken } from '../markdown/boxes.js';
import { highlightedCode } from '../markdown/code.js';
import { math, TEX_DELIMITERS } from '../markdown/math.js';
import { createParser } from '../markdown/parser.js';
import { type Flavour, renderMarkdown } from '../markdown/render.js';
import type { MarkdownIt } from '../markdown/types.js';
import type { BodyOptions } from '../markup.js';

/** Divides the sections in the rendered HTML. No section can have one, since its own NULs are replaced. */
const BORDER = '\0';

const commentParser = once(() => {
  // A comment was not written as HTML, so `List<T>` and `<script>` in it are text.
  const md = createParser()
    .set({ html: false })
    .disable('single_tilde')
    .use(highlightedCode)
    .use(math, TEX_DELIMITERS)
    .use(inSections);
  md.validateLink = markdownIt().validateLink;
  return md;
});

/** Blocks are parsed a section at a time, so that an unclosed fence ends with its section. */
function inSections(parser: MarkdownIt): void {
  parser.core.ruler.at('block', ({ env, tokens }) => {
    for (const text of env.sections as string[]) {
      parser.block.parse(`${text.replaceAll('\0', '\ufffd')}\n`, parser, env, tokens);
      tokens.push(htmlToken(BORDER));
    }
  });
}

const comments: Flavour = {
  parser: commentParser,
  headingIds() {
    const makeId = headingIds();
    // The theme uses ids such as `section-2`, so a heading may not.
    return (text) => makeId(text).replace(/^section-(?=\d+$)/, 'section--');
  },
};

/** Returns the HTML of each section, then one more item for the footnotes. */
export async function renderProse(
  sections: string[],
  { link, math }: Pick<BodyOptions, 'link' | 'math'>,
): Promise<{ html: string[]; headings: Heading[] }> {
  const source = { path: '', text: '', line: 1 };
  const { html, headings } = await renderMarkdown(comments, source, { link, env: { sections, math } });
  return { html: html.split(BORDER), headings };
}
