import { DomUtils, parseDocument } from 'htmlparser2';

/** Each section of a literate page, as `[prose, code]` in plain text. */
export function sectionsOf(html) {
  const sections = DomUtils.findAll(
    (node) => /^section-\d+$/.test(node.attribs.id),
    parseDocument(html).children,
  );
  return sections.map((section) =>
    ['docs', 'code'].map((part) => {
      const node = section.children.find((child) => child.attribs?.class === part);
      const text = node ? DomUtils.textContent(node) : '';
      return part === 'docs' ? text.trim().replace(/\s+/g, ' ') : text;
    }),
  );
}
