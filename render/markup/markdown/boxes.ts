import Token from 'markdown-it/lib/token.mjs';
/** The one form that admonitions, callouts and containers all take. */
import type { StateBlock } from './types.js';

/** Every kind has the colour of one of GitHub's five alerts. */
const TONES: [tone: string, kinds: RegExp][] = [
  ['tip', /^(tip|hint|success|check|done)$/],
  ['warning', /^(warning|attention|question|help|faq)$/],
  ['caution', /^(caution|danger|error|failure|fail|missing|bug)$/],
  ['important', /^(important|example)$/],
];

export interface Box {
  kind: string;
  /** Inline Markdown. By default the kind is the title, and an empty one means none. */
  title?: string;
  /** Set for a box that folds. */
  isOpen?: boolean;
}

export const htmlToken = (content: string): Token =>
  Object.assign(new Token('html_block', '', 0), { content });

export const inlineToken = (content: string): Token =>
  Object.assign(new Token('inline', '', 0), { content, children: [] });

/** The tokens that go before and after a box's content. */
export function boxTokens({ kind: typed, title: own, isOpen }: Box): { opening: Token[]; closing: Token } {
  const kind = typed.toLowerCase();
  const title = own ?? kind.replace(/^./, (letter) => letter.toUpperCase()).replaceAll('-', ' ');
  const tone = TONES.find(([, kinds]) => kinds.test(kind))?.[0] ?? 'note';
  const [box, head] = isOpen === undefined ? ['div', 'p'] : ['details', 'summary'];
  const heading = title
    ? [htmlToken(`<${head} class="markdown-alert-title">`), inlineToken(title), htmlToken(`</${head}>\n`)]
    : [];
  return {
    opening: [
      htmlToken(`<${box} class="markdown-alert markdown-alert-${tone}"${isOpen ? ' open' : ''}>\n`),
      ...heading,
    ],
    closing: htmlToken(`</${box}>\n`),
  };
}

export const lineText = (state: StateBlock, line: number): string =>
  state.src
    .slice((state.bMarks[line] as number) + (state.tShift[line] as number), state.eMarks[line])
    .trimEnd();

/** Parses the lines from `first` to before `end` as blocks of their own, at the indentation `indent`. */
export function parseNested(state: StateBlock, first: number, end: number, indent = state.blkIndent): void {
  const { blkIndent, lineMax, parentType, listIndent } = state;
  Object.assign(state, {
    blkIndent: indent,
    lineMax: end,
    parentType: 'root',
    listIndent: -1,
    level: state.level + 1,
  });
  state.md.block.tokenize(state, first, end);
  Object.assign(state, { blkIndent, lineMax, parentType, listIndent, level: state.level - 1, line: end });
}

export const INTERRUPTS = { alt: ['paragraph', 'reference', 'blockquote', 'list'] };
