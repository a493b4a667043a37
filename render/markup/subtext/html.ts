import { escapeCode, escapeHtml } from '../../text/escape.js';
import { BLOCK_ELEMENTS, type Format, INLINE_ELEMENTS, type Macro } from './format.js';

/** With a block, the words are the element's attributes. */
const element =
  (name: string): Macro =>
  (words, block) =>
    block === undefined
      ? `<${name}>${words.join(' ')}</${name}>`
      : `<${[name, ...words].join(' ')}>${block}</${name}>`;

export const html: Format = {
  name: 'html',
  macros: {
    ...Object.fromEntries([...INLINE_ELEMENTS, ...BLOCK_ELEMENTS].map((name) => [name, element(name)])),
    a: ([href = '', ...words], block) =>
      `<a href="${escapeHtml(href)}">${block ?? (words.join(' ') || escapeHtml(href))}</a>`,
    img: ([src = '', ...alt]) => `<img src="${escapeHtml(src)}" alt="${escapeHtml(alt.join(' '))}">`,
    br: () => '<br>',
    hr: () => '<hr>',
    code: (words, block) =>
      block === undefined
        ? `<code>${escapeCode(words.join(' '))}</code>`
        : `<pre>${element('code')(words, escapeCode(block))}</pre>`,
  },
  paragraph: (content) => `<p>${content.trimEnd()}</p>\n`,
  finish: (document) => document,
};
