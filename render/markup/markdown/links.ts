import { rewriteLinks } from '../../text/html.js';
import { DEAD_LINK } from '../markup.js';
import type { Token } from './types.js';

/** Rewrites the addresses of links and pictures, and unless `keepsHtml` is set those in raw HTML too. */
export async function rewriteTargets(
  blocks: Token[],
  link: (href: string) => Promise<string>,
  keepsHtml = false,
): Promise<void> {
  for (const block of blocks) {
    const tokens = block.children ?? [block];
    for (const token of tokens) {
      const { type, content } = token;
      if (type === 'link_open' || type === 'image') {
        const attribute = type === 'image' ? 'src' : 'href';
        token.attrSet(attribute, await link(token.attrGet(attribute) ?? ''));
        if (token.attrGet('href') === DEAD_LINK) markDead(token, tokens);
      } else if (!keepsHtml && type.startsWith('html_') && /href|src|poster|data/i.test(content)) {
        token.content = await rewriteLinks(content, link);
      }
    }
  }
}

function markDead(open: Token, tokens: Token[]): void {
  const close = tokens.slice(tokens.indexOf(open)).find(({ type }) => type === 'link_close') as Token;
  open.attrs = [['class', 'dead-link']];
  open.tag = 'span';
  close.tag = 'span';
}
