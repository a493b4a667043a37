import type { MarkdownIt } from '../../markup/markdown/types.js';

/** Takes the hidden lines out of fenced code. `env.hiddenLines` has the book's prefixes, and a fence may name its own. */
export function hiddenLines(md: MarkdownIt): void {
  md.core.ruler.after('block', 'hidden_lines', ({ tokens, env }) => {
    const prefixes = new Map<string, string>(env.hiddenLines);
    for (const token of tokens) {
      if (token.type !== 'fence') continue;
      const [language = '', ...options] = token.info.trim().split(/[\s,]+/);
      const own = options.find((option) => option.startsWith('hidelines='))?.slice('hidelines='.length);
      const prefix = own ?? prefixes.get(language);
      if (language === 'rust') token.content = hideRustLines(token.content);
      else if (prefix) token.content = hidePrefixedLines(token.content, prefix);
      // The options that other tools have, such as `title`, mean nothing to mdBook.
      token.info = language;
    }
  });
}

/** In Rust, a line that begins with `# ` is compiled and not shown, and `##` is a literal `#`. */
const hideRustLines = (code: string): string =>
  code.replace(/^[ \t]*#(?: .*)?(\n|$)/gm, '').replace(/^([ \t]*)##/gm, '$1#');

const hidePrefixedLines = (code: string, prefix: string): string =>
  code.replace(/.+\n?/g, (line) => (line.trimStart().startsWith(prefix) ? '' : line));
