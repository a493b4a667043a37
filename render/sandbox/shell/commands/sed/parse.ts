/** Parses a GNU sed script into a flat list of instructions, in which blocks and labels are jumps. */

import type { Syntax } from '../posix-regexp.js';
import { BRACKETS, decodeEscape, Pattern, translate } from '../posix-regexp.js';

/** An empty pattern, which means the last one used, is null. */
export type Address =
  | { kind: 'line'; first: number; step: number }
  | { kind: 'last' }
  | { kind: 'match'; pattern: Pattern | null }
  | { kind: 'plus' | 'multiple'; count: number };

export interface Substitution {
  pattern: Pattern | null;
  replacement: string;
  first: number;
  last: number;
  prints: boolean;
}

export interface Instruction {
  name: string;
  from?: Address;
  to?: Address;
  isNegated: boolean;
  /** The text of `a`, `i` or `c`, a label, a file's name or an exit code. */
  argument: string;
  /** The instruction that a branch jumps to, or the one after a block's end. */
  target?: number;
  substitution?: Substitution;
  translation?: Map<string, string>;
}

export function parseSed(script: string, syntax: Syntax): Instruction[] {
  const instructions = new ScriptReader(script, syntax).readAll();
  const open: Instruction[] = [];
  for (const [at, instruction] of instructions.entries()) {
    const { name, argument } = instruction;
    if (name === '{') open.push(instruction);
    if (name === '}') (open.pop() ?? fail('unexpected }')).target = at;
    if (!'btT'.includes(name)) continue;
    instruction.target = argument
      ? instructions.findIndex((each) => each.name === ':' && each.argument === argument)
      : instructions.length;
    if (instruction.target === -1) fail(`there is no label "${argument}"`);
  }
  return open.length > 0 ? fail('unmatched {') : instructions;
}

function fail(message: string): never {
  throw new Error(message);
}

class ScriptReader {
  readonly #script: string;
  readonly #syntax: Syntax;
  #at = 0;

  constructor(script: string, syntax: Syntax) {
    this.#script = script;
    this.#syntax = syntax;
  }

  readAll(): Instruction[] {
    const instructions: Instruction[] = [];
    for (this.#take(/(?:[\s;]|#.*)*/y); this.#at < this.#script.length; this.#take(/(?:[\s;]|#.*)*/y)) {
      const from = this.#readAddress();
      const to =
        from && this.#take(/\s*,\s*/y)
          ? (this.#readAddress() ?? fail('an address must follow the comma'))
          : undefined;
      const isNegated = Boolean(this.#take(/[\s!]*/y)?.[0].includes('!'));
      const name = this.#take(/./sy)?.[0] ?? fail('missing command');
      instructions.push({ name, from, to, isNegated, argument: '', ...this.#readArguments(name) });
      if (name !== '{' && !this.#take(/[ \t]*(?=[\n;#}]|$)/y))
        fail(`extra characters after the command ${name}`);
    }
    return instructions;
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#script);
    this.#at += match?.[0].length ?? 0;
    return match;
  }

  #readAddress(): Address | undefined {
    const [found, sign, number, step = 0] = this.#take(/([+~]?)(\d+)(?:~(\d+))?/y) ?? [];
    if (sign) return { kind: sign === '+' ? 'plus' : 'multiple', count: Number(number) };
    if (found) return { kind: 'line', first: Number(number), step: Number(step) };
    if (this.#take(/\$/y)) return { kind: 'last' };
    const delimiter = this.#take(/\/|\\./y)?.[0].at(-1);
    if (!delimiter) return undefined;
    const source = this.#readDelimited(delimiter, true);
    return { kind: 'match', pattern: this.#compile(source, this.#take(/[IM]*/y)?.[0] ?? '') };
  }

  #readArguments(name: string): Partial<Instruction> {
    if ('{}=dDFgGhHnNpPxz'.includes(name)) return {};
    if ('qQl'.includes(name)) return { argument: this.#take(/[ \t]*(\d*)/y)?.[1] };
    if (':btT'.includes(name)) return { argument: this.#take(/[ \t]*([^\s;}]*)/y)?.[1] };
    if ('rRwW'.includes(name)) return { argument: this.#take(/[ \t]*(.*)/y)?.[1] };
    if ('aic'.includes(name)) return { argument: this.#readText(name) };
    if (name !== 's' && name !== 'y') fail(`unsupported command: ${name}`);

    const delimiter = this.#take(/[^\n\\]/uy)?.[0] ?? fail(`unterminated ${name} command`);
    const [left, right] = [
      this.#readDelimited(delimiter, name === 's'),
      this.#readDelimited(delimiter, false),
    ];
    if (name === 'y') {
      const [from = [], to = []] = [left, right].map((list) => [...list.replace(/\\./gs, decodeEscape)]);
      if (from.length !== to.length) fail('the strings of the y command differ in length');
      return { translation: new Map(from.map((character, at) => [character, to[at] as string])) };
    }
    const [, flags = '', file = ''] = this.#take(/([gpiImM\d ]*)(?:w[ \t]*(.*))?/y) ?? [];
    const first = Number(/\d+/.exec(flags)?.[0] ?? 1);
    const last = flags.includes('g') ? Number.POSITIVE_INFINITY : first;
    const pattern = this.#compile(left, flags);
    return {
      argument: file,
      substitution: { pattern, replacement: right, first, last, prints: flags.includes('p') },
    };
  }

  /** The text of `a`, `i` or `c`, with its final newline. A backslash keeps leading spaces and continues a line. */
  #readText(name: string): string {
    const [, backslash, text = ''] = this.#take(/[ \t]*(\\\n?)?((?:\\[\s\S]|[^\\\n])*)\\?/y) ?? [];
    if (!backslash && this.#at === this.#script.length && !text) fail(`expected text after ${name}`);
    return backslash && !text && this.#at === this.#script.length
      ? ''
      : `${text.replace(/\\./gs, decodeEscape)}\n`;
  }

  /** Reads up to the delimiter, which does not count after a backslash or within a pattern's brackets. */
  #readDelimited(delimiter: string, isPattern: boolean): string {
    const token = new RegExp(
      String.raw`${isPattern && delimiter !== '[' ? `${BRACKETS}|` : ''}\\.|[^\n]`,
      'suy',
    );
    let text = '';
    for (;;) {
      const found = this.#take(token)?.[0] ?? fail(`unterminated expression: expected ${delimiter}`);
      if (found === delimiter) return text;
      text += found === `\\${delimiter}` && delimiter !== '&' ? delimiter : found;
    }
  }

  #compile(source: string, flags: string): Pattern | null {
    const modes = (/i/i.test(flags) ? 'i' : '') + (/m/i.test(flags) ? 'm' : '');
    return source ? new Pattern(translate(source, this.#syntax), modes) : null;
  }
}
