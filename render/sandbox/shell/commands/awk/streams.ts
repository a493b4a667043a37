import type { ExecResult } from 'just-bash';
import type { CommandContext } from '../command.js';
import { readInput, runShell } from '../command.js';
import type { Memory } from './memory.js';
import { decodeString } from './tokens.js';
import { toNumber, toText } from './values.js';

/** An awk program's input files, output files and commands. A command runs when its pipe is closed. */
export class Streams {
  stdout = '';
  stderr = '';
  readonly #context: CommandContext;
  readonly #memory: Memory;
  /** The unread text of each source of `getline`. */
  readonly #inputs = new Map<string, { rest: string }>();
  readonly #outputs = new Map<string, { operator: string; text: string }>();
  #main = { rest: '' };
  #nextArgument = 1;
  #hasOpenedFile = false;

  constructor(context: CommandContext, memory: Memory) {
    this.#context = context;
    this.#memory = memory;
  }

  /** The next record of the files on the command line, or of standard input. */
  async nextRecord(): Promise<string | undefined> {
    const memory = this.#memory;
    for (;;) {
      const record = this.#takeRecord(this.#main);
      if (record !== undefined) {
        for (const counter of ['NR', 'FNR']) memory.set(counter, toNumber(memory.get(counter)) + 1);
        return record;
      }
      const isPastArguments = this.#nextArgument >= toNumber(memory.get('ARGC'));
      if (isPastArguments && this.#hasOpenedFile) return undefined;
      const file = isPastArguments ? '-' : toText(memory.table('ARGV').get(String(this.#nextArgument++)));
      if (file === '' || assignArgument(memory, file)) continue;
      this.#hasOpenedFile = true;
      this.#main = { rest: await readInput(this.#context, [file]) };
      memory.set('FILENAME', file);
      memory.set('FNR', 0);
    }
  }

  skipFile(): void {
    this.#main.rest = '';
  }

  /** The next record of a file or of a command's output. It throws if the file cannot be read. */
  async read(name: string, isCommand: boolean): Promise<string | undefined> {
    const input = this.#inputs.get(name) ?? {
      rest: isCommand ? (await this.#run(name)).stdout : await readInput(this.#context, [name]),
    };
    this.#inputs.set(name, input);
    return this.#takeRecord(input);
  }

  write(text: string, operator = '>', name = '-'): void {
    if (name === '-' || name === '/dev/stdout') this.stdout += text;
    else if (name === '/dev/stderr') this.stderr += text;
    else {
      const output = this.#outputs.get(name) ?? { operator, text: '' };
      output.text += text;
      this.#outputs.set(name, output);
    }
  }

  async close(name: string): Promise<number> {
    const output = this.#outputs.get(name);
    this.#outputs.delete(name);
    if (!output) return this.#inputs.delete(name) ? 0 : -1;
    if (output.operator === '|') return this.system(name, output.text);
    const { fs, cwd } = this.#context;
    await fs[output.operator === '>' ? 'writeFile' : 'appendFile'](fs.resolvePath(cwd, name), output.text);
    return 0;
  }

  async closeAll(): Promise<void> {
    for (const name of this.#outputs.keys()) await this.close(name);
  }

  async system(script: string, stdin = ''): Promise<number> {
    const { stdout, exitCode } = await this.#run(script, stdin);
    this.stdout += stdout;
    return exitCode;
  }

  async #run(script: string, stdin = ''): Promise<ExecResult> {
    const result = await runShell(this.#context, script, stdin);
    this.stderr += result.stderr;
    return result;
  }

  #takeRecord(input: { rest: string }): string | undefined {
    const separator = this.#memory.text('RS');
    const text = separator === '' ? input.rest.replace(/^\n+/, '') : input.rest;
    if (text === '') return undefined;
    const source =
      separator === ''
        ? '\n\n+|\n$'
        : separator.length === 1
          ? separator.replace(/[^\w\s]/, '\\$&')
          : separator;
    const match = this.#memory.pattern(source).exec(text);
    const end = match?.[0] ? match.index : text.length;
    input.rest = text.slice(end + (match?.[0].length ?? 0));
    return text.slice(0, end);
  }
}

/** Applies a `name=value` argument. Returns false for any other argument. */
export function assignArgument(memory: Memory, argument: string): boolean {
  const [, name, value = ''] = /^([A-Za-z_]\w*)=(.*)$/s.exec(argument) ?? [];
  if (name) memory.set(name, { text: decodeString(value) });
  return name !== undefined;
}
