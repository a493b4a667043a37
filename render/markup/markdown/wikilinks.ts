import { escapeHtml } from '../../text/escape.js';
import type { Links } from '../markup.js';
import type { MarkdownIt, Token } from './types.js';

/** `[[target]]`, with a `!` before it for an embed, and a `|label` within it. In a table, the bar is escaped. */
const WIKILINK = /(!?)\[\[([^[\]|\n]{1,500}?)(?:\\?\|([^[\]\n]{0,500}))?\]\]/y;
const MEDIA: [tag: string, files: RegExp][] = [
  ['img', /\.(png|jpe?g|gif|svg|webp|avif|bmp)$/i],
  ['video', /\.(mp4|webm|mov|ogv|mkv)$/i],
  ['audio', /\.(mp3|wav|ogg|m4a|flac)$/i],
  ['object', /\.pdf$/i],
];
/** `100` or `100x145`, as the whole of a label or after its last bar. */
const SIZE = /(?:^|\\?\|)\s*(\d+)(?:x(\d+))?\s*$/;
const PDF_HEIGHT = '600';

interface WikilinkOptions {
  /** True if `[[a]](b)` is a wikilink and then text. Otherwise it is an ordinary link whose text is `[a]`. */
  winsOverLinks?: boolean;
}

/** `[[target|label]]` and `![[target]]`. Each becomes one `wikilink` token, whose `markup` is the text as typed. */
export function wikilinks(md: MarkdownIt, { winsOverLinks }: WikilinkOptions = {}): void {
  md.inline.ruler.before('link', 'wikilink', (state, silent) => {
    WIKILINK.lastIndex = state.pos;
    const [markup, bang, target = '', label] = WIKILINK.exec(state.src) ?? [];
    if (!markup || state.env.keepsWikilinks || state.pos + markup.length > state.posMax) return false;
    if (!winsOverLinks && state.src[state.pos + markup.length] === '(') return false;
    const words = bang ? splitSize(label ?? '').text : label;
    const content = words || target.replace(/^#\^?/, '').replace(/#\^?/g, ' › ');
    if (!silent)
      Object.assign(state.push('wikilink', '', 0), {
        markup,
        content,
        meta: { target: target.trim(), isEmbed: bang === '!', label },
      });
    state.pos += markup.length;
    return true;
  });

  md.renderer.rules.wikilink = (tokens, index) => {
    const { content, meta } = tokens[index] as Token;
    if (meta.html !== undefined) return `<div class="embed">\n${meta.html}</div>`;
    if (!meta.href) return `<span class="dead-link">${escapeHtml(content)}</span>`;
    const href = escapeHtml(meta.href);
    const link = `<a href="${href}">${escapeHtml(content)}</a>`;
    const tag = meta.isEmbed && embedTagOf(meta.target);
    if (!tag) return link;
    if (tag === 'img') return renderPicture(href, meta.target, meta.label);
    if (tag !== 'object') return `<${tag} controls src="${href}"></${tag}>`;
    // A browser that cannot show a PDF within a page shows the link.
    const height = /[#&]height=(\d+)/.exec(meta.target)?.[1] ?? PDF_HEIGHT;
    const name = `aria-label="${escapeHtml(content)}"`;
    return `<object type="application/pdf" data="${href}" width="100%" height="${height}" ${name}>${link}</object>`;
  };
}

/** The element that shows a file within a page, if there is one. */
export const embedTagOf = (target: string): string | undefined =>
  MEDIA.find(([, files]) => files.test(target.replace(/#.*/, '')))?.[0];

/** Takes the size off a picture's label, such as `A pear|100x145`. */
export function splitSize(label: string): { text: string; width?: string; height?: string } {
  const size = SIZE.exec(label);
  return { text: label.slice(0, size?.index), width: size?.[1], height: size?.[2] };
}

function renderPicture(href: string, target: string, label = ''): string {
  const { text, width, height } = splitSize(label);
  const attributes = [
    `src="${href}" alt="${escapeHtml(text.trim())}"`,
    width && `width="${width}"`,
    height && `height="${height}"`,
    target.endsWith('#icon') && 'class="icon"',
  ];
  return `<img ${attributes.filter(Boolean).join(' ')}>`;
}

/** Gives each wikilink its address, and each embedded page its HTML. Unless `marksDead` is set, a dead one becomes text. */
export async function resolveWikilinks(
  tokens: Token[],
  { wikilink, embed }: Partial<Links>,
  marksDead = false,
): Promise<void> {
  for (const [at, { children, content }] of tokens.entries()) {
    if (!children || !content.includes('[')) continue;
    for (const token of children.filter(({ type }) => type === 'wikilink')) {
      const { meta } = token;
      meta.href = await wikilink?.(meta.target);
      if (meta.href && meta.isEmbed) meta.html = await embed?.(meta.target);
      if (!meta.href && !marksDead) Object.assign(token, { type: 'text', content: token.markup });
    }
    // A page that is embedded on a line of its own is a block, and needs no paragraph around it.
    if (children.length === 1 && children[0]?.meta?.html !== undefined && tokens[at - 1]?.tag === 'p')
      for (const paragraph of [tokens[at - 1], tokens[at + 1]]) (paragraph as Token).hidden = true;
  }
}
