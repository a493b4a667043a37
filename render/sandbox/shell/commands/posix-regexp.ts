/** POSIX regular expressions with GNU's extensions, translated to JavaScript's. */

export type Syntax = 'basic' | 'extended' | 'awk' | 'fixed';

const CLASSES: Record<string, string> = {
  alnum: '\\p{L}\\p{Nd}',
  alpha: '\\p{L}',
  blank: ' \\t',
  cntrl: '\\p{Cc}',
  digit: '\\d',
  graph: '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}',
  lower: '\\p{Ll}',
  print: '\\P{C}',
  punct: '\\p{P}\\p{S}',
  space: ' \\t-\\r',
  upper: '\\p{Lu}',
  xdigit: '\\dA-Fa-f',
};
export const WORD = '[\\p{L}\\p{Nd}_]';
const [WORD_START, WORD_END] = [`(?<!${WORD})(?=${WORD})`, `(?<=${WORD})(?!${WORD})`];
const ESCAPES: Record<string, string> = {
  '<': WORD_START,
  '>': WORD_END,
  b: `(?:${WORD_START}|${WORD_END})`,
  B: `(?!${WORD_START}|${WORD_END})`,
  w: WORD,
  W: WORD.replace('[', '[^'),
  s: '[ \\t-\\r]',
  S: '[^ \\t-\\r]',
  '`': '(?<![^])',
  "'": '(?![^])',
};

/** A bracket expression. A `]` that comes first is an ordinary character. */
export const BRACKETS = String.raw`\[\^?\]?(?:\[:\w+:\]|[^\]])*\]`;
const AWK_BRACKETS = BRACKETS.replace('(?:', String.raw`(?:\\.|`);
const OPERATOR = String.raw`\\x[\da-fA-F]{1,2}|\\.|.`;
const TOKENS: Record<Syntax, RegExp> = {
  basic: new RegExp(String.raw`${BRACKETS}|\\\{[\d,]+\\\}|${OPERATOR}`, 'gsu'),
  extended: new RegExp(String.raw`${BRACKETS}|\{[\d,]+\}|${OPERATOR}`, 'gsu'),
  awk: new RegExp(String.raw`${AWK_BRACKETS}|\{[\d,]+\}|\\[0-7]{1,3}|${OPERATOR}`, 'gsu'),
  fixed: /./gsu,
};

const literal = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;

/** Translates a pattern to the source of a JavaScript regular expression with the `s` and `u` flags. */
export function translate(pattern: string, syntax: Syntax): string {
  const tokens = pattern.match(TOKENS[syntax]) ?? [];
  if (syntax === 'fixed') return tokens.map(literal).join('');
  const parts: string[] = [];
  for (const [at, raw] of tokens.entries()) {
    // A basic expression escapes the operators that an extended one leaves bare, and the other way round.
    const token =
      syntax === 'basic'
        ? raw.replace(/^(\\?)([(){}|+?])/, (_, slash, sign) => (slash ? sign : `\\${sign}`))
        : raw;
    const previous = parts.at(-1) ?? '(';
    const isAtStart = previous === '(' || previous === '|';
    if (/^([*+?]|\{.+)$/.test(token) && !isAtStart && previous !== '^') {
      // JavaScript would read `*?` as lazy. POSIX reads it as one quantifier on another.
      if (/^[*+?]$/.test(previous) && token.length === 1)
        parts[parts.length - 1] = previous === token ? token : '*';
      else parts.push(token.replace('\\', '').replace('{,', '{0,'));
    } else if (token === '^') parts.push(syntax !== 'basic' || isAtStart ? '^' : literal('^'));
    else if (token === '$')
      parts.push(syntax !== 'basic' || /^(\\[)|])?$/.test(tokens[at + 1] ?? '') ? '$' : literal('$'));
    else if (/^[().|]$/.test(token)) parts.push(token);
    else if (token === '[') throw new Error(`unmatched [ in /${pattern}/`);
    else if (token.startsWith('[')) parts.push(translateBrackets(token, syntax));
    else
      parts.push(
        token.length > 1 && token.startsWith('\\') ? translateEscape(token, syntax) : literal(token),
      );
  }
  return parts.join('');
}

function translateEscape(token: string, syntax: Syntax): string {
  if (syntax !== 'awk' && /^\\[1-9]$/.test(token)) return `(?:${token})`;
  return ESCAPES[syntax === 'awk' && token === '\\y' ? 'b' : token.slice(1)] ?? literal(decodeEscape(token));
}

/** The character that an escape such as `\t`, `\x41`, `\101` or `\.` stands for. */
export function decodeEscape(token: string): string {
  const code = token.slice(1);
  if (/^x./.test(code)) return String.fromCharCode(Number.parseInt(code.slice(1), 16));
  if (/^[0-7]+$/.test(code)) return String.fromCharCode(Number.parseInt(code, 8));
  return { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }[code] ?? code;
}

function translateBrackets(token: string, syntax: Syntax): string {
  const [, negation, body = ''] = /^\[(\^?)(.*)\]$/s.exec(token) ?? [];
  if (/^:\w+:$/.test(body)) throw new Error(`a character class is written [${token}]`);
  const item =
    syntax === 'awk'
      ? /\[:\w+:\]|\\(?:x[\da-f]{2}|[0-7]{1,3}|.)|./gisu
      : /\[:\w+:\]|\\(?:x[\da-f]{2}|[nrt\\](?<!\\))|./gsu;
  const items = body.match(item) ?? [];
  const translated = items.map((each, at) => {
    if (each.startsWith('[:')) return CLASSES[each.slice(2, -2)] ?? unknownClass(each);
    const isRange =
      each === '-' && at > 0 && at < items.length - 1 && !`${items[at - 1]}${items[at + 1]}`.includes('[:');
    return isRange ? '-' : literal(/^\\./s.test(each) ? decodeEscape(each) : each);
  });
  return `[${negation}${translated.join('')}]`;
}

function unknownClass(name: string): never {
  throw new Error(`there is no character class ${name}`);
}

/** A compiled pattern. Like POSIX, and unlike JavaScript, it prefers the longest of several alternatives. */
export class Pattern {
  readonly #regExp: RegExp;
  readonly #hasAlternatives: boolean;

  constructor(source: string, flags = '', { longest = true } = {}) {
    try {
      this.#regExp = new RegExp(source, `gsu${flags}`);
    } catch (error) {
      throw new Error(`invalid regular expression: ${(error as Error).message.split(': ').at(-1)}`);
    }
    this.#hasAlternatives = longest && source.replaceAll(`${WORD_START}|`, '').includes('|');
  }

  test(text: string): boolean {
    this.#regExp.lastIndex = 0;
    return this.#regExp.test(text);
  }

  exec(text: string, from = 0): RegExpExecArray | null {
    this.#regExp.lastIndex = from;
    let match = this.#regExp.exec(text);
    while (match && this.#hasAlternatives) {
      const left = [...text.slice(match.index + match[0].length)].length;
      if (left === 0) break;
      // Tries the same start again, and insists that fewer characters are left over.
      const longer = new RegExp(
        `(?:${this.#regExp.source})(?![^]{${left}})`,
        this.#regExp.flags.replace('g', 'y'),
      );
      longer.lastIndex = match.index;
      const found = longer.exec(text);
      if (!found) break;
      match = found;
    }
    return match;
  }

  /** Every match. An empty one right after another does not count. */
  *matchAll(text: string): Generator<RegExpExecArray> {
    let lastEnd = -1;
    for (let match = this.exec(text); match; ) {
      const end = match.index + match[0].length;
      if (end !== lastEnd) yield match;
      lastEnd = end;
      const step = match[0] ? 0 : (text.codePointAt(end) ?? 0) > 0xffff ? 2 : 1;
      match = this.exec(text, end + step);
    }
  }

  /** Replaces the matches numbered `first` to `last`, and counts them. */
  replace(
    text: string,
    replacer: (match: RegExpExecArray) => string,
    first: number,
    last: number,
  ): { text: string; count: number } {
    let [result, done, seen] = ['', 0, 0];
    for (const match of this.matchAll(text)) {
      if (++seen < first) continue;
      result += text.slice(done, match.index) + replacer(match);
      done = match.index + match[0].length;
      if (seen === last) break;
    }
    return { text: result + text.slice(done), count: Math.max(0, seen - first + 1) };
  }
}
