import { decodeEscape } from '../posix-regexp.js';

const KEYWORDS =
  /^(BEGIN|END|function|func|if|else|while|for|do|in|break|continue|next|nextfile|return|exit|delete|print|printf|getline)$/;
const GAP = /(?:[ \t\r]|\\\n|#.*)*/y;
const TOKEN =
  /"(?:\\.|[^"\\\n])*"|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[A-Za-z_]\w*\(?|&&|\|\||\+\+|--|\*\*|>>|!~|[-+*/%^<>=!]=|./sy;
const REGEXP = /\/(?:\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\n])*\]|[^/\\\n])*\//y;

export const isName = (token: string): boolean => /^[A-Za-z_]\w*$/.test(token) && !KEYWORDS.test(token);

/** Whether a token ends a value, so that a slash after it divides and does not open a regular expression. */
const endsValue = (token: string): boolean => isName(token) || /^(["\d.)\]]|\+\+|--|\/.+\/$)/.test(token);

export const decodeString = (text: string): string =>
  text.replace(/\\(?:x[\da-fA-F]{1,2}|[0-7]{1,3}|.)/gs, decodeEscape);

/** The tokens of an awk program. A function's name is one token with the `(` that follows it. */
export class Tokens {
  readonly #tokens: string[] = [];
  #at = 0;

  constructor(program: string) {
    const matchAt = (pattern: RegExp, at: number): string => {
      pattern.lastIndex = at;
      return pattern.exec(program)?.[0] ?? '';
    };
    for (let at = matchAt(GAP, 0).length; at < program.length; at += matchAt(GAP, at).length) {
      const previous = this.#tokens.at(-1) ?? '';
      let token = (!endsValue(previous) && matchAt(REGEXP, at)) || matchAt(TOKEN, at);
      if (/\w\($/.test(token) && KEYWORDS.test(token.slice(0, -1))) token = token.slice(0, -1);
      at += token.length;
      if (token !== '\n' || !/^([,{?:\n]|&&|\|\||do|else)$/.test(previous))
        this.#tokens.push(token === '**' ? '^' : token);
    }
  }

  /** Empty at the end of the program. */
  peek(ahead = 0): string {
    return this.#tokens[this.#at + ahead] ?? '';
  }

  next(): string {
    return this.#tokens[this.#at++] ?? '';
  }

  /** Takes the next token if it is one of these. */
  accept(...tokens: string[]): string | undefined {
    return tokens.includes(this.peek()) ? this.next() : undefined;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.fail();
  }

  name(): string {
    return isName(this.peek()) ? this.next() : this.fail();
  }

  skip(...tokens: string[]): void {
    while (this.accept(...tokens));
  }

  fail(): never {
    throw new Error(`syntax error at ${this.peek().trim() || 'the end of a line'}`);
  }
}
