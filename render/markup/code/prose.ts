/** A file's comments are parsed as one document, so that its references, footnotes and heading ids are shared. */
import markdownIt from 'markdown-it';
import { once } from '../../../common/once.js';
import { headingIds } from '../../text/heading-ids.js';
import type { Heading } from '../../text/toc.js';
import { highlightedCode } from '../markdown/code.js';
import { math, TEX_DELIMITERS } from '../markdown/math.js';
import { createParser } from '../markdown/parser.js';
import { findHeadings, rewriteTargets } from '../markdown/tokens.js';
import type { MarkdownIt, Token } from '../markdown/types.js';
import type { BodyOptions } from '../markup.js';

const BORDER = 'section_border';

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
  parser.core.ruler.at('block', ({ env, tokens, Token }) => {
    for (const text of env.sections as string[]) {
      parser.block.parse(`${text.replaceAll('\0', '\ufffd')}\n`, parser, env, tokens);
      tokens.push(new Token(BORDER, '', 0));
    }
  });
}

/** Returns the HTML of each section, then one more item for the footnotes. */
export async function renderProse(
  sections: string[],
  options: Pick<BodyOptions, 'link' | 'math'>,
): Promise<{ html: string[]; headings: Heading[] }> {
  const md = commentParser();
  const env = { sections, math: options.math };
  const tokens = md.parse('', env);
  const slug = headingIds();
  // The theme uses ids such as `section-2`, so a heading may not.
  const headings = findHeadings(tokens, (text) => slug(text).replace(/^section-(?=\d+$)/, 'section--'));
  for (const { at, id } of headings) tokens[at]?.attrSet('id', id);
  if (options.link) await rewriteTargets(tokens, options.link);

  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (token.type === BORDER) parts.push([]);
    else parts.at(-1)?.push(token);
  }
  return { headings, html: parts.map((part) => md.renderer.render(part, md.options, env)) };
}
