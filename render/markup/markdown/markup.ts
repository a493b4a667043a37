import definitionLists from 'markdown-it-deflist';
import { once } from '../../../common/once.js';
import { headingIds } from '../../text/heading-ids.js';
import type { Markup } from '../markup.js';
import { alerts } from './alerts.js';
import { highlightedCode } from './code.js';
import { containers } from './containers.js';
import { findMarkdownTitle, ownHeadingIds } from './headings.js';
import { DOLLAR_DELIMITERS, math, TEX_DELIMITERS } from './math.js';
import { createParser } from './parser.js';
import { type Flavour, renderMarkdown } from './render.js';
import { findMarkdownComments } from './tokens.js';
import { wikilinks } from './wikilinks.js';

const parser = once(() =>
  createParser()
    .use(highlightedCode)
    .use(alerts)
    .use(containers, ':')
    .use(definitionLists)
    .use(wikilinks)
    .use(ownHeadingIds)
    .use(math, [...DOLLAR_DELIMITERS, ...TEX_DELIMITERS]),
);

/** GitHub's Markdown with a few common additions, for the sites of tools whose own is close to that. */
export const standardMarkdown: Flavour = { parser, headingIds, contentsMarker: '[TOC]' };

const ownMarkdown: Flavour = { ...standardMarkdown, contentsMarker: '{TOC}' };

export const markdown: Markup = {
  title: ({ text }) => findMarkdownTitle(parser(), text),
  comments: (source) => findMarkdownComments(parser(), source),
  render: (context, source, { math, ...links }) =>
    renderMarkdown(ownMarkdown, source, { ...links, env: { math }, report: context.report }),
};
