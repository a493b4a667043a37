import { escapeHtml } from '../../text/escape.js';
import type { Links } from '../markup.js';
import type { MarkdownIt, Token } from './types.js';

/** `[[target]]`, with a `!` before it for an embed, and a `|label` within it. In a table, the bar is escaped. */
const WIKILINK = /(!?)\[\[([^[\]|\n]{1,500}?)(?:\\?\|([^[\]\n]{0,500}))?\]\](?!\()/y;
const MEDIA: [tag: string, files: RegExp][] = [
  ['img', /\.(png|jpe?g|gif|svg|webp|avif|bmp)$/i],
  ['video', /\.(mp4|webm|mov|ogv|mkv)$/i],
  ['audio', /\.(mp3|wav|ogg|m4a|flac)$/i],
];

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
    if (meta.html !== undefined) return `<div class="embed">\n${meta.html}</div>`;
    if (!meta.href) return `<span class="dead-link">${escapeHtml(content)}</span>`;
    const href = escapeHtml(meta.href);
    const file = meta.target.replace(/#.*/, '');
    const tag = meta.isEmbed && MEDIA.find(([, files]) => files.test(file))?.[0];
    if (!tag) return `<a href="${href}">${escapeHtml(content)}</a>`;
    if (tag !== 'img') return `<${tag} controls src="${href}"></${tag}>`;
    const [, alt = '', width] = /^(.*?)\|?(?:\b(\d+)(?:x\d+)?)?$/.exec(meta.label ?? '') ?? [];
    return `<img src="${href}" alt="${escapeHtml(alt)}"${width ? ` width="${width}"` : ''}${meta.target.endsWith('#icon') ? ' class="icon"' : ''}>`;
  };
}

/** Gives each wikilink its address, and each embedded page its HTML. Unless `marksDead` is set, a dead one becomes text. */
export async function resolveWikilinks(
  tokens: Token[],
  { wikilink, embed }: Partial<Links>,
  marksDead = false,
): Promise<void> {
  for (const [at, { children, content }] of tokens.entries()) {
    if (!children || !content.includes('[[')) continue;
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
