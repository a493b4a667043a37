/** Gemtext has no inline markup, and a line of it is a paragraph, a heading, an item or a link. */
import { BLOCK_ELEMENTS, type Format, INLINE_ELEMENTS, type Macro } from './format.js';

/** Marks lines that must not be joined when the text around them is reflowed. */
const KEEP = '\ufdd3';
const kept = (lines: string): string => KEEP + lines + KEEP;

function flow(text: string): string {
  const parts = text
    .split(KEEP)
    .map((part, index) => (index % 2 === 1 ? part : part.trim().replace(/\s+/g, ' ')));
  return parts.filter(Boolean).join('\n');
}

const inline: Macro = (words, block) => block ?? words.join(' ');
const line =
  (prefix: string): Macro =>
  (words, block) =>
    kept(prefix + flow(inline(words, block)));
const link: Macro = ([url = '', ...words], block) => kept(`=> ${url} ${flow(inline(words, block))}`.trim());
const preformatted: Macro = (words, block) =>
  kept(`\`\`\`\n${inline(words, block).replaceAll(KEEP, '')}\n\`\`\``);

export const gemtext: Format = {
  name: 'gemtext',
  macros: {
    ...Object.fromEntries(INLINE_ELEMENTS.map((name) => [name, inline])),
    ...Object.fromEntries(BLOCK_ELEMENTS.map((name) => [name, line('')])),
    ...Object.fromEntries(
      [1, 2, 3, 4, 5, 6].map((level) => [`h${level}`, line(`${'#'.repeat(Math.min(level, 3))} `)]),
    ),
    li: line('* '),
    dt: line('* '),
    blockquote: (words, block) => kept(flow(inline(words, block)).replace(/^/gm, '> ')),
    tr: (words, block) => kept(flow(inline(words, block)).replaceAll('\n', ' | ')),
    a: link,
    img: link,
    hr: () => kept('---'),
    pre: preformatted,
    code: (words, block) => (block === undefined ? inline(words) : preformatted(words, block)),
  },
  paragraph: (content) => `${flow(content)}\n`,
  finish: (document) => `${document.replaceAll(KEEP, '').trim()}\n`,
};
