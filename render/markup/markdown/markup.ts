import { contentsOf } from '../contents.js';
import { headingIds } from '../heading-ids.js';
import type { Markup } from '../markup.js';
import { alerts } from './alerts.js';
import { highlightedCode } from './code.js';
import { DOLLAR_DELIMITERS, math, TEX_DELIMITERS } from './math.js';
import { openingOf } from './opening.js';
import { createParser } from './parser.js';
import {
  commentsIn,
  firstHeading,
  headingsIn,
  opensWithTitle,
  replaceParagraphs,
  rewriteTargets,
} from './tokens.js';

const md = createParser()
  .use(highlightedCode)
  .use(alerts)
  .use(math, [...DOLLAR_DELIMITERS, ...TEX_DELIMITERS]);

export const markdown: Markup = {
  title: ({ text }) => firstHeading(md, text),
  comments: (source) => commentsIn(md, source),

  async render(_site, { text }, { link, bare, math }) {
    const env = { bare, math };
    const tokens = md.parse(bare ? openingOf(text) : text, env);
    const headings = headingsIn(tokens, headingIds());
    for (const { at, id } of headings) tokens[at]?.attrSet('id', id);
    if (link) await rewriteTargets(tokens, link);

    const outline = { headings, opensWithTitle: opensWithTitle(tokens) };
    const hasContents = tokens.some(({ content }) => content === '{TOC}');
    const contents = hasContents ? contentsOf(outline) : '';
    replaceParagraphs(tokens, (paragraph) => (paragraph === '{TOC}' ? contents : undefined));
    return {
      ...outline,
      hasContents,
      html: md.renderer.render(tokens, md.options, env),
    };
  },
};
