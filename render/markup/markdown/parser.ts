import markdownIt from 'markdown-it';
import cjkFriendly from 'markdown-it-cjk-friendly';
import footnote from 'markdown-it-footnote';
import { autolinks } from './autolinks.js';
import { dashes, deepNesting, githubTags, taskLists, wholeAltText } from './rules.js';
import { singleTilde } from './single-tilde.js';
import type { MarkdownIt } from './types.js';

/** The Markdown that every dialect shares. Each caller adds the rules that are its own. It is slow, so call it on first use. */
export function createParser({ keepsFlags = true } = {}): MarkdownIt {
  const md = markdownIt({ html: true, typographer: true });
  // A page body is its author's HTML, so there is nothing to gain from refusing some links.
  md.validateLink = () => true;
  // Parsing an address in order to escape it is slow, and most have nothing to escape.
  const normalizeLink = md.normalizeLink.bind(md);
  md.normalizeLink = (url) => (/^[\w./:#?=&~-]*$/.test(url) ? url : normalizeLink(url));
  return md
    .use(footnote)
    .use(cjkFriendly)
    .use(autolinks)
    .use(singleTilde)
    .use(dashes, { keepsFlags })
    .use(deepNesting)
    .use(githubTags)
    .use(taskLists)
    .use(wholeAltText);
}
