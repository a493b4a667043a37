/** `{#id .class key=value}` after a block or a span. */
import plugin from 'markdown-it-attrs';
import type { MarkdownIt, Token } from '../types.js';

const NO_ATTRIBUTES = /\{(?! *(?:[#.][\w-]|[\w-]+=|data-)[^{}]*\})/g;
const STAND_IN = '\ue000';

export function attributeLists(md: MarkdownIt): void {
  const { ruler } = md.core;
  const others = new Set(ruler.getRules(''));
  md.use(plugin as unknown as (md: MarkdownIt) => void);
  const applyAttributes = ruler.getRules('').find((rule) => !others.has(rule));

  ruler.at('curly_attributes', (state) => {
    const texts = findTextWithBraces(state.tokens);
    // The plugin tries a dozen patterns on every token, which takes as long as the rest of the parse.
    if (texts.length === 0) return;
    // The plugin takes any braces that end a block, such as `{name}`. Those that hold no attribute are hidden from it.
    for (const text of texts) text.content = text.content.replace(NO_ATTRIBUTES, STAND_IN);
    applyAttributes?.(state);
    for (const text of texts) text.content = text.content.replaceAll(STAND_IN, '{');
  });

  // The plugin would take a fence's options, and its language with them.
  ruler.after('block', 'fence_info', ({ tokens }) => {
    for (const token of tokens) if (token.type === 'fence') token.info = token.info.replace(/[{}]/g, ' ');
  });
}

const hasBrace = ({ content }: Token): boolean => content.includes('{');

const findTextWithBraces = (tokens: Token[]): Token[] =>
  tokens
    .filter(hasBrace)
    .flatMap(({ children }) => children?.filter((child) => child.type === 'text' && hasBrace(child)) ?? []);
