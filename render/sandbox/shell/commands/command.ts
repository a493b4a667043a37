import { type ParseArgsConfig, parseArgs } from 'node:util';
import {
  type Command,
  decodeBytesToUtf8,
  defineCommand,
  type ExecResult,
  type ResolvedCommandContext,
} from 'just-bash';

export type CommandContext = ResolvedCommandContext;

/** Defines a command. It gives its output, or a whole result; what it throws goes to its standard error. */
export function command(
  name: string,
  run: (args: string[], context: CommandContext) => Promise<string | ExecResult>,
  shownName = name,
): Command {
  return defineCommand(name, async (args, context) => {
    try {
      const result = await run(args, context);
      return typeof result === 'string' ? { stdout: result, stderr: '', exitCode: 0 } : result;
    } catch (error) {
      if ((error as Error).name.endsWith('LimitError')) throw error;
      const message = (error as Error).message.replace(/^E[A-Z]+: |\. To specify .*/g, '');
      return { stdout: '', stderr: `${shownName}: ${message}\n`, exitCode: 1 };
    }
  });
}

type Options = NonNullable<ParseArgsConfig['options']>;

export const parseFlags = <const Flags extends Options>(
  args: string[],
  options: Flags,
): ReturnType<typeof parseArgs<{ options: Flags; allowPositionals: true }>> =>
  parseArgs({ args, options, allowPositionals: true });

export async function readFile({ fs, cwd }: CommandContext, path: string): Promise<string> {
  return Buffer.from(await fs.readFileBuffer(fs.resolvePath(cwd, path))).toString();
}

/** The named files one after another, or else standard input. */
export async function readInput(context: CommandContext, files: string[] = []): Promise<string> {
  let text = '';
  for (const file of files.length > 0 ? files : ['-']) {
    text += file === '-' ? decodeBytesToUtf8(context.stdin) : await readFile(context, file);
  }
  return text;
}

/** Runs just-bash's own version of the command that is being overridden. */
export const runOriginal = (context: CommandContext, args: string[]): Promise<ExecResult> =>
  (context.origCommand as NonNullable<CommandContext['origCommand']>)(args);

export const joinLines = (lines: string[]): string => lines.map((line) => `${line}\n`).join('');

export const splitLines = (text: string): string[] =>
  text === '' ? [] : text.replace(/\n$/, '').split('\n');
