import { escapeHtml } from '../../../text/escape.js';
import { htmlToken } from '../boxes.js';
import { ownHeadingIds } from '../headings.js';
import type { MarkdownIt, Token } from '../types.js';
import type { KramdownOptions } from './options.js';

/** Gives headings their ids, and replaces a list that is marked `{:toc}` with the page's contents. */
export function headingsAndContents(md: MarkdownIt): void {
  md.use(ownHeadingIds);
  md.core.ruler.push('heading_ids', ({ tokens, env }) => {
    const { hasAutoIds, idPrefix, tocLevels } = env.options as KramdownOptions;
    const counts = new Map<string, number>();
    const makeId = (id: string): string => {
      const count = counts.get(id) ?? 0;
      counts.set(id, count + 1);
      return idPrefix + (count > 0 ? `${id}-${count}` : id);
    };
    const listed: Entry[] = [];
    for (const [at, heading] of tokens.entries()) {
      if (heading.type !== 'heading_open') continue;
      const children = tokens[at + 1]?.children ?? [];
      const words = children.map(({ type, content }) => (/^(text|code_inline)/.test(type) ? content : ''));
      const id =
        heading.attrGet('id') ??
        (hasAutoIds &&
          makeId(
            heading.meta?.isInHtml ? asciiSlug(tokens[at + 1]?.content ?? '') : githubSlug(words.join('')),
          ));
      const level = Number(heading.tag[1]);
      if (!id) continue;
      heading.attrSet('id', id);
      if (!tocLevels.includes(level) || /\bno_toc\b/.test(heading.attrGet('class') ?? '')) continue;
      listed.push({ id, level, children: children.filter(({ type }) => !/^(link_|footnote)/.test(type)) });
    }

    const start = tokens.findIndex(({ type, meta }) => meta?.toc && type.endsWith('_list_open'));
    const list = tokens[start];
    if (!list) return;
    const end = tokens.findIndex(({ level }, at) => at > start && level === list.level);
    const prefix = list.attrGet('id') ?? 'markdown-toc';
    list.attrSet('id', prefix);
    const link = ({ id, children }: Entry): string =>
      `<a href="#${escapeHtml(id)}" id="${escapeHtml(`${prefix}-${id}`)}">${md.renderer.renderInline(children, md.options, env)}</a>`;
    if (listed.length === 0) tokens.splice(start, end - start + 1);
    else tokens.splice(start + 1, end - start - 1, htmlToken(renderItems(listed, list.tag, link)));
  });
}

const githubSlug = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{Nd}\p{Pc} \t-]/gu, '')
    .replace(/[ \t]/g, '-');

/** Within an HTML block, kramdown uses its own older kind of id. */
const asciiSlug = (source: string): string =>
  source
    .replace(/^[^a-z]+|[^a-z\d -]/gi, '')
    .replaceAll(' ', '-')
    .toLowerCase() || 'section';

interface Entry {
  id: string;
  level: number;
  children: Token[];
}

/** Takes from `entries` those that are deeper than `above`. */
function renderItems(entries: Entry[], tag: string, link: (entry: Entry) => string, above = 0): string {
  let html = '';
  while ((entries[0]?.level ?? 0) > above) {
    const entry = entries.shift() as Entry;
    const below = renderItems(entries, tag, link, entry.level);
    html += `<li>${link(entry)}${below && `\n<${tag}>\n${below}</${tag}>\n`}</li>\n`;
  }
  return html;
}
