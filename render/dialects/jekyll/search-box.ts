/** Puts the search box into a page that the site's own layouts made. */

import { DomUtils, parseDocument } from 'htmlparser2';
import { SEARCH_BOX } from '../../generators/search/search.js';

type Node = ReturnType<typeof parseDocument>['children'][number];

/** The elements that may come before a body whose tag is left out. */
const HEAD_ELEMENT = /^(head|title|base|meta|link|style|script|noscript|template)$/;

/** `box` is the empty place and its script. It goes where a layout has left a place, or else at the top of the body. */
export function withSearchBox(html: string, box: string): string {
  const { children } = parseDocument(html, { withStartIndices: true, withEndIndices: true });
  const splice = (start: number, end: number, text: string): string =>
    html.slice(0, start) + text + html.slice(end);

  const place = DomUtils.findOne(
    ({ attribs, children: content }) =>
      /(^|\s)site-search(\s|$)/.test(attribs.class ?? '') && content.every(isBlank),
    children,
  );
  if (place) {
    // The script fills only a place with nothing in it, not even a line break.
    const emptied = `${openingTag(html, place)}</${place.name}>`;
    return splice(
      place.startIndex ?? 0,
      (place.endIndex ?? 0) + 1,
      box.replace(SEARCH_BOX, () => emptied),
    );
  }
  const body = DomUtils.findOne(({ name }) => name === 'body', children);
  const top = body
    ? (body.startIndex ?? 0) + openingTag(html, body).length
    : (findContent(children)?.startIndex ?? html.length);
  return splice(top, top, box);
}

const isBlank = (node: Node): boolean => !('attribs' in node) && DomUtils.textContent(node).trim() === '';

const openingTag = (html: string, { startIndex }: Node): string =>
  /^(?:"[^"]*"|'[^']*'|[^>])*>/.exec(html.slice(startIndex ?? 0))?.[0] ?? '';

/** The first node that a browser would put in the body. */
function findContent(nodes: Node[]): Node | undefined {
  const first = nodes.find((node) => ('attribs' in node ? !HEAD_ELEMENT.test(node.name) : !isBlank(node)));
  return first && 'attribs' in first && first.name === 'html' ? findContent(first.children) : first;
}
