/** LHT: HTML in which blank lines make paragraphs, with marks for emphasis and code. */
import markdownIt from 'markdown-it';
import { once } from '../../../common/once.js';
import { escapeCode } from '../../text/escape.js';
import { Masks } from '../../text/masks.js';

/** A code span, or else HTML that is not prose. */
const LITERAL =
  /`([^`\n]+)`|<!--.*?(?:-->|$)|<(pre|code|script|style|textarea)\b.*?(?:<\/\2\s*>|$)|<\/?[a-z][^<>]*>/gis;

/** Markdown reads no underscores inside a word. LHT does, where both pairs are in that word. */
const STRONG_IN_WORD = /(?<!_)__([\p{L}\p{N}]+)__(?!_)/gu;

const BLANK_LINE = /\n[ \t]*\n/;

const spanParser = once(() => {
  const md = markdownIt('zero').enable('emphasis');
  md.renderer.rules.text = (tokens, index) => tokens[index]?.content ?? '';
  return md;
});

export function convertLht(text: string): string {
  const masks = new Masks();
  const masked = text.replace(LITERAL, (literal, code?: string) =>
    // A tag keeps its angle brackets outside the mask, since they decide whether a block gets `<p>`.
    code
      ? masks.hide(`<code>${escapeCode(code)}</code>`)
      : `<${masks.hide(literal.slice(1, -1))}${literal.at(-1)}`,
  );
  const blocks = masked
    .split(BLANK_LINE)
    .map((block) => block.trim())
    .filter(Boolean)
    .map((block) => {
      const inline = spanParser().renderInline(block.replace(STRONG_IN_WORD, '**$1**'));
      return block.startsWith('<') && block.endsWith('>') ? `${inline}\n` : `<p>${inline}</p>\n`;
    });
  return masks.reveal(blocks.join(''));
}
