/** The sites in tests/fixtures/tools/, and the form in which a build of one is recorded and compared. */

import { readdirSync, readFileSync } from 'node:fs';
import { DomUtils, parseDocument } from 'htmlparser2';
import { parse } from 'yaml';

export const SITES_FOLDER = 'tests/fixtures/tools';

export interface ToolSite {
  /** Begins with the name of its tool, as `hugo-mounts` does. */
  name: string;
  files: Record<string, string>;
  /** By output, why lazypress differs there. The test fails if it does not differ. */
  differences?: Record<string, string>;
}

/** What a reader finds on one page. A redirect, a listing and a static file have neither. */
export interface OutputRecord {
  ids?: string[];
  text?: string;
}

export type SiteRecord = Record<string, OutputRecord>;

type Element = ReturnType<typeof DomUtils.findAll>[number];

/** The elements that a theme adds within a page's content: anchors, buttons and line numbers. */
const CONTROLS = /\b(headerlink|anchor|md-content__button|footnote-backref|linenos|lnt|ln|boring)\b/;
const INLINE = /^(a|abbr|b|code|del|em|i|ins|kbd|mark|s|small|span|strong|sub|sup)$/;

export const recordFile = (name: string): string => `${SITES_FOLDER}/${name}.json`;

export const listSites = (): ToolSite[] =>
  readdirSync(SITES_FOLDER)
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => ({
      ...parse(readFileSync(`${SITES_FOLDER}/${file}`, 'utf8')),
      name: file.replace('.yaml', ''),
    }));

/** The heading ids and the words within the first element that has one of these tags. */
export function recordContent(html: string, ...tags: string[]): OutputRecord {
  const { children } = parseDocument(html);
  const [content] = tags.flatMap((tag) => DomUtils.findOne(({ name }) => name === tag, children) ?? []);
  if (!content) return {};
  const headings = DomUtils.findAll(({ name }) => /^h[1-6]$/.test(name), content.children);
  return {
    ids: headings.flatMap(({ attribs }) => attribs.id ?? []),
    text: visibleText(content).replace(/\s+/g, ' ').trim(),
  };
}

function visibleText({ name, attribs, children }: Element): string {
  if (CONTROLS.test(attribs.class ?? '') || /^(script|style|svg|button)$/.test(name)) return '';
  const text = children
    .map((child) => ('attribs' in child ? visibleText(child) : DomUtils.textContent(child)))
    .join('');
  return INLINE.test(name) ? text : ` ${text} `;
}
