/** mdBook's Markdown, which is pulldown-cmark's with the extensions that a book has turned on. */

import definitionLists from 'markdown-it-deflist';
import { getOrAdd } from '../../../common/once.js';
import { alerts } from '../../markup/markdown/alerts.js';
import { highlightedCode } from '../../markup/markdown/code.js';
import { type Delimiter, math, TEX_DELIMITERS } from '../../markup/markdown/math.js';
import { createParser } from '../../markup/markdown/parser.js';
import type { Flavour } from '../../markup/markdown/render.js';
import type { MarkdownIt } from '../../markup/markdown/types.js';
import { headingIds } from '../../text/heading-ids.js';
import { bookHeadings } from './headings.js';
import { hiddenLines } from './hidden-lines.js';
import { htmlClasses } from './html-classes.js';
import { smartPunctuation } from './punctuation.js';

export interface BookSyntax {
  hasSmartPunctuation: boolean;
  hasDefinitionLists: boolean;
  hasAdmonitions: boolean;
  hasMathJax: boolean;
  hasKatex: boolean;
}

export interface BookMarkup {
  syntax: BookSyntax;
  /** By language, the prefix of the lines of code to hide. */
  hiddenLines: [language: string, prefix: string][];
  hasIncludes: boolean;
  hasDiagrams: boolean;
}

const DISPLAY_DOLLARS: Delimiter = { open: '$$', close: '$$', isDisplay: true };
const INLINE_DOLLARS: Delimiter = { open: '$', close: '$', isDisplay: false };

const parsers = new Map<string, MarkdownIt>();

/** Every heading has its id from `bookHeadings` by the time that `headingIds` would be asked. */
export const bookMarkdown = (syntax: BookSyntax): Flavour => ({
  parser: () => getOrAdd(parsers, JSON.stringify(syntax), () => createBookParser(syntax)),
  headingIds,
});

function createBookParser(syntax: BookSyntax): MarkdownIt {
  const md = createParser()
    .disable(['web_link', 'email_links', 'footnote_inline', 'replacements'])
    .set({ typographer: syntax.hasSmartPunctuation })
    .use(highlightedCode)
    .use(tildeWithinWord)
    .use(hiddenLines)
    .use(htmlClasses);
  if (syntax.hasSmartPunctuation) md.use(smartPunctuation);
  if (syntax.hasDefinitionLists) md.use(definitionLists);
  if (syntax.hasAdmonitions) md.use(alerts, { kinds: 'github' });
  const delimiters = [
    ...(syntax.hasMathJax ? [DISPLAY_DOLLARS, ...TEX_DELIMITERS] : []),
    ...(syntax.hasKatex ? [DISPLAY_DOLLARS, INLINE_DOLLARS] : []),
  ];
  if (delimiters.length > 0) md.use(math, delimiters).disable('math_fences');
  return md.use(bookHeadings);
}

/** One tilde strikes out whole words only, so `H~2~O` stays as it is. */
function tildeWithinWord(md: MarkdownIt): void {
  md.inline.ruler.before('single_tilde', 'tilde_within_word', (state, silent) => {
    const { src, pos } = state;
    if (src[pos] !== '~' || !/^[\p{L}\p{N}]~[\p{L}\p{N}]$/u.test(src.slice(pos - 1, pos + 2))) return false;
    if (!silent) state.pending += '~';
    state.pos++;
    return true;
  });
}
