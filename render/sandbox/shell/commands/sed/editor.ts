import type { Budget } from '../command.js';
import { toBytes } from '../command.js';
import type { Pattern } from '../posix-regexp.js';
import type { Address, Instruction, Substitution } from './parse.js';
import { fillReplacement } from './replacement.js';

export interface InputLine {
  text: string;
  file: string;
  /** False for a file's last line if no newline ends it. */
  isTerminated: boolean;
}

export interface EditorOptions {
  instructions: Instruction[];
  isQuiet: boolean;
  separator: string;
  /** The contents of the files that `r` and `R` name. */
  readable: Map<string, string>;
  budget: Budget;
}

/** How a pass through the script ends: print and go on, skip the printing, or start again with the same text. */
type CycleEnd = 'print' | 'delete' | 'restart';

/** Runs a sed script. */
export class Editor {
  /** What `w` has written, by file. */
  readonly written = new Map<string, string>();
  /** Set by `q` and `Q`. */
  exitCode: number | undefined;
  readonly #options: EditorOptions;
  /** The ranges that are open, each with the line at which it opened. */
  readonly #ranges = new Map<Instruction, number>();
  #lines: InputLine[] = [];
  #lineNumber = 0;
  #space = '';
  #hold = '';
  #output = '';
  #appended = '';
  #owesNewline = false;
  #hasSubstituted = false;
  #lastPattern: Pattern | undefined;

  constructor(options: EditorOptions) {
    this.#options = options;
  }

  /** Edits one stream of lines, whose numbers start at 1. */
  run(lines: InputLine[]): string {
    [this.#lines, this.#lineNumber, this.#output, this.#owesNewline] = [lines, 0, '', false];
    this.#ranges.clear();
    for (const each of this.#options.instructions) {
      if (each.to && each.from?.kind === 'line' && each.from.first + each.from.step === 0)
        this.#ranges.set(each, 0);
    }
    for (let end: CycleEnd = 'print'; this.exitCode === undefined && (end === 'restart' || !this.#isLast); ) {
      if (end !== 'restart') [this.#space, this.#hasSubstituted] = [this.#readLine(), false];
      end = this.#runScript();
      if (end === 'print' && !this.#options.isQuiet) this.#printSpace();
      this.#flushAppended();
    }
    return this.#output;
  }

  get #isLast(): boolean {
    return this.#lineNumber >= this.#lines.length;
  }

  #readLine(): string {
    this.#flushAppended();
    return (this.#lines[this.#lineNumber++] as InputLine).text;
  }

  #print(text: string): void {
    if (text === '') return;
    this.#output += (this.#owesNewline ? this.#options.separator : '') + text;
    this.#owesNewline = false;
  }

  #printSpace(): void {
    const { isTerminated } = this.#lines[this.#lineNumber - 1] as InputLine;
    this.#print(this.#space + (isTerminated ? this.#options.separator : ''));
    this.#owesNewline = !isTerminated;
  }

  #flushAppended(): void {
    this.#print(this.#appended);
    this.#appended = '';
  }

  #write(file: string, text: string): void {
    if (file === '/dev/stdout') this.#print(`${text}\n`);
    else this.written.set(file, `${this.written.get(file) ?? ''}${text}\n`);
  }

  #runScript(): CycleEnd {
    const { instructions, budget } = this.#options;
    for (let at = 0; at < instructions.length; at++) {
      const instruction = instructions[at] as Instruction;
      const { name, target = at } = instruction;
      budget(this.#space.length + this.#hold.length + this.#output.length);
      if (this.#selects(instruction) === instruction.isNegated) {
        if (name === '{') at = target;
      } else if ('btT'.includes(name)) {
        if (name === 'b' || this.#hasSubstituted === (name === 't')) at = target;
        if (name !== 'b') this.#hasSubstituted = false;
      } else {
        const end = this.#execute(instruction);
        if (end) return end;
      }
    }
    return 'print';
  }

  #selects(instruction: Instruction): boolean {
    const { from, to } = instruction;
    if (!from || !to) return !from || this.#matches(from);
    const line = this.#lineNumber;
    const isOpening = !this.#ranges.has(instruction);
    if (isOpening && !this.#matches(from)) return false;
    const start = this.#ranges.get(instruction) ?? line;
    const lastLine =
      to.kind === 'line'
        ? to.first
        : to.kind === 'plus'
          ? start + to.count
          : to.kind === 'multiple'
            ? Math.ceil(start / to.count) * to.count
            : undefined;
    // A pattern ends a range only from the line after its start.
    const isEnd =
      lastLine === undefined ? (!isOpening || to.kind === 'last') && this.#matches(to) : line >= lastLine;
    if (isEnd) this.#ranges.delete(instruction);
    else this.#ranges.set(instruction, start);
    return isOpening || lastLine === undefined || line <= lastLine;
  }

  #matches(address: Address): boolean {
    const line = this.#lineNumber;
    if (address.kind === 'match') return this.#use(address.pattern).test(this.#space);
    if (address.kind !== 'line') return this.#isLast;
    return address.step === 0
      ? line === address.first
      : line >= address.first && (line - address.first) % address.step === 0;
  }

  #use(pattern: Pattern | null): Pattern {
    this.#lastPattern = pattern ?? this.#lastPattern;
    if (!this.#lastPattern) throw new Error('no previous regular expression');
    return this.#lastPattern;
  }

  #execute(instruction: Instruction): CycleEnd | undefined {
    const { name, argument, substitution, translation } = instruction;
    const { separator, isQuiet, readable } = this.#options;
    const firstLine = (): string => this.#space.split(separator, 1)[0] as string;
    switch (name) {
      case 's':
        this.#substitute(substitution as Substitution, argument);
        break;
      case 'y':
        this.#space = Array.from(this.#space, (each) => translation?.get(each) ?? each).join('');
        break;
      case 'z':
        this.#space = '';
        break;
      case 'g':
        this.#space = this.#hold;
        break;
      case 'G':
        this.#space += separator + this.#hold;
        break;
      case 'h':
        this.#hold = this.#space;
        break;
      case 'H':
        this.#hold += separator + this.#space;
        break;
      case 'x':
        [this.#space, this.#hold] = [this.#hold, this.#space];
        break;
      case 'p':
        this.#printSpace();
        break;
      case 'P':
        this.#print(firstLine() + separator);
        break;
      case 'l':
        this.#print(`${showEscapes(this.#space)}$\n`);
        break;
      case '=':
        this.#print(`${this.#lineNumber}\n`);
        break;
      case 'F':
        this.#print(`${this.#lines[this.#lineNumber - 1]?.file}\n`);
        break;
      case 'i':
        this.#print(argument);
        break;
      case 'a':
        this.#appended += argument;
        break;
      case 'r':
        this.#appended += readable.get(argument);
        break;
      case 'R': {
        const [, line, rest = ''] = /^([^\n]*)\n?(.*)$/s.exec(readable.get(argument) ?? '') ?? [];
        if (readable.get(argument)) this.#appended += `${line}\n`;
        readable.set(argument, rest);
        break;
      }
      case 'w':
      case 'W':
        this.#write(argument, name === 'w' ? this.#space : firstLine());
        break;
      case 'c':
        // A range is replaced once, at its end.
        if (!this.#ranges.has(instruction)) this.#print(argument);
        return 'delete';
      case 'd':
        return 'delete';
      case 'D':
        if (!this.#space.includes(separator)) return 'delete';
        this.#space = this.#space.slice(firstLine().length + 1);
        return 'restart';
      case 'n':
        if (this.#isLast) return 'print';
        if (!isQuiet) this.#printSpace();
        this.#space = this.#readLine();
        break;
      case 'N':
        if (this.#isLast) return 'print';
        this.#space += separator + this.#readLine();
        break;
      case 'q':
      case 'Q':
        this.exitCode = Number(argument);
        return name === 'q' ? 'print' : 'delete';
    }
    return undefined;
  }

  #substitute({ pattern, replacement, first, last, prints }: Substitution, file: string): void {
    const { text, count } = this.#use(pattern).replace(
      this.#space,
      (match) => fillReplacement(replacement, match),
      first,
      last,
    );
    if (count === 0) return;
    [this.#space, this.#hasSubstituted] = [text, true];
    if (prints) this.#printSpace();
    if (file) this.#write(file, text);
  }
}

/** The text as the `l` command shows it, in lines of at most 70 characters. */
const showEscapes = (text: string): string =>
  toBytes(text)
    .replace(
      /[^ -~]|\\/g,
      (byte) =>
        `\\${'\\abtnvfr'['\\\x07\b\t\n\v\f\r'.indexOf(byte)] ?? byte.charCodeAt(0).toString(8).padStart(3, '0')}`,
    )
    .replace(/.{69}(?=.)/g, '$&\\\n');
