import { escapeHtml } from '../../text/escape.js';
import { decodePath } from '../../text/urls.js';
import type { BodyOptions } from '../markup.js';
import type { MarkdownIt, Token } from './types.js';

/** The scheme of a link that names its target and gives no path. Whoever knows the site's files resolves it. */
export const WIKI_SCHEME = 'wiki:';

const WIKILINK = /(!?)\[\[([^[\]|\n]{1,500}?)(?:\\?\|([^[\]\n]{0,500}))?\]\](?!\()/y;
const MEDIA: [tag: string, files: RegExp][] = [
  ['img', /\.(png|jpe?g|gif|svg|webp|avif|bmp)$/i],
  ['video', /\.(mp4|webm|mov|ogv|mkv)$/i],
  ['audio', /\.(mp3|wav|ogg|m4a|flac)$/i],
];

export const wikiHref = (target: string): string =>
  WIKI_SCHEME + encodeURIComponent(Buffer.from(target).toString());
export const wikiTarget = (href: string): string | undefined =>
  href.startsWith(WIKI_SCHEME) ? decodePath(href.slice(WIKI_SCHEME.length)) : undefined;

/** `[[target|label]]` and `![[target]]`. Each becomes one `wikilink` token, whose `markup` is the text as typed. */
export function wikilinks(md: MarkdownIt): void {
  md.inline.ruler.before('link', 'wikilink', (state, silent) => {
    WIKILINK.lastIndex = state.pos;
    const [markup, bang, target = '', label] = WIKILINK.exec(state.src) ?? [];
    if (!markup || state.env.keepsWikilinks || state.pos + markup.length > state.posMax) return false;
    const content = label ?? target.replace(/^#\^?/, '').replace(/#\^?/g, ' › ');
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
    const href = escapeHtml(meta.href ?? wikiHref(meta.target));
    const file = meta.target.replace(/#.*/, '');
    const tag = meta.isEmbed && MEDIA.find(([, files]) => files.test(file))?.[0];
    if (!tag) return `<a ${meta.isEmbed ? 'data-embed ' : ''}href="${href}">${escapeHtml(content)}</a>`;
    if (tag !== 'img') return `<${tag} controls src="${href}"></${tag}>`;
    const [, alt = '', width] = /^(.*?)\|?(?:\b(\d+)(?:x\d+)?)?$/.exec(meta.label ?? '') ?? [];
    return `<img src="${href}" alt="${escapeHtml(alt)}"${width ? ` width="${width}"` : ''}${meta.target.endsWith('#icon') ? ' class="icon"' : ''}>`;
  };
}

/** Gives each wikilink the address that `find` has for it. One that has none goes back to being text. */
export async function resolveWikilinks(tokens: Token[], find: BodyOptions['wikilink']): Promise<void> {
  for (const { children, content } of tokens) {
    for (const token of content.includes('[[') ? (children ?? []) : []) {
      if (token.type !== 'wikilink') continue;
      token.meta.href = await find?.(token.meta.target);
      if (!token.meta.href) Object.assign(token, { type: 'text', content: token.markup });
    }
  }
}
