import { DomUtils, parseDocument } from 'htmlparser2';
import Parser from 'rss-parser';

export const words = (count, stem = 'word') =>
  Array.from({ length: count }, (_, i) => `${stem}${i + 1}`).join(' ');

/** A dated post, long enough that its last paragraph is in no summary. */
export const post = (title, date, last = 'The end.') =>
  `---\ntitle: ${title}\ndate: ${date}\n---\n${words(100)}\n\n${last}\n`;

/** The elements with this tag, within the first element of class `within` if that is given. */
export function select(html, tag, within) {
  const { children } = parseDocument(html);
  const scope = within ? DomUtils.findOne((node) => node.attribs.class === within, children) : { children };
  return DomUtils.getElementsByTagName(tag, scope?.children ?? []).map((node) => ({
    ...node.attribs,
    text: DomUtils.textContent(node),
  }));
}

export const textsOf = (html, tag, within) => select(html, tag, within).map(({ text }) => text);
export const hrefsOf = (html, within) => select(html, 'a', within).map(({ href }) => href);

/** rss-parser is strict: it throws on XML that is not well-formed. */
export const parseFeed = (xml) => new Parser().parseString(xml);

/** For comparing HTML with comments, and white space between tags, set aside. */
export const squeeze = (html) =>
  html
    .replace(/<!--.*?-->/gs, '')
    .replace(/\s+/g, ' ')
    .replace(/> </g, '><')
    .trim();
