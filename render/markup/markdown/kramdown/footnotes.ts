import footnote from 'markdown-it-footnote';
import { escapeHtml } from '../../../text/escape.js';
import type { MarkdownIt, Token } from '../types.js';
import type { KramdownOptions } from './options.js';

interface Footnote {
  name: string;
  number: number;
  /** The id of one reference to it, and how many came before that one. */
  reference: string;
  repeats: number;
}

/** Footnotes with kramdown's ids and classes. */
export function footnotes(md: MarkdownIt): void {
  md.use(footnote).disable('footnote_inline');
  const { rules } = md.renderer;
  rules.footnote_ref = (tokens, index, _options, { options }) => {
    const { name, number, reference } = readFootnote(tokens[index] as Token, options);
    return `<sup id="${reference}" role="doc-noteref"><a href="#fn:${name}" class="footnote" rel="footnote">${number}</a></sup>`;
  };
  rules.footnote_block_open = (_tokens, _index, _options, { options }) => {
    const start = options.firstFootnote === 1 ? '' : ` start="${options.firstFootnote}"`;
    return `<div class="footnotes" role="doc-endnotes">\n<ol${start}>\n`;
  };
  rules.footnote_block_close = () => '</ol>\n</div>\n';
  rules.footnote_open = (tokens, index, _options, { options }) =>
    `<li id="fn:${readFootnote(tokens[index] as Token, options).name}" role="doc-endnote">\n`;
  rules.footnote_anchor = (tokens, index, _options, { options }) => {
    if (!options.footnoteBacklink) return '';
    const { repeats, reference } = readFootnote(tokens[index] as Token, options);
    const label = options.footnoteBacklink + (repeats > 0 ? `<sup>${repeats + 1}</sup>` : '');
    return `\u00a0<a href="#${reference}" class="reversefootnote" role="doc-backlink">${label}</a>`;
  };
}

function readFootnote({ meta }: Token, { footnotePrefix, firstFootnote }: KramdownOptions): Footnote {
  const name = escapeHtml(footnotePrefix + meta.label);
  const repeats = meta.subId ?? 0;
  const reference = repeats > 0 ? `fnref:${name}:${repeats}` : `fnref:${name}`;
  return { name, number: firstFootnote + meta.id, reference, repeats };
}
