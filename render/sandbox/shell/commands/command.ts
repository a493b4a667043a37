import { isUtf8 } from 'node:buffer';
import { type Command, defineCommand, type ExecResult, type ResolvedCommandContext } from 'just-bash';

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

      return { stdout: '', stderr: `${shownName}: ${errorText(error)}\n`, exitCode: 1 };
    }
  });
}

/** Counts a command's loop iterations and checks the size of its text. It throws once a limit is reached. */
export type Budget = (textLength?: number) => void;

/** A file or standard input as a byte string: one character for each byte. */
export async function readBytes({ fs, cwd, stdin }: CommandContext, file: string): Promise<string> {
  if (file === '-' || file === '/dev/stdin') return stdin as unknown as string;
  return Buffer.from(await fs.readFileBuffer(fs.resolvePath(cwd, file))).toString('latin1');
}

export const toBytes = (text: string): string => Buffer.from(text).toString('latin1');
export const fromBytes = (bytes: string): string => Buffer.from(bytes, 'latin1').toString();

/** The result of a command whose output is a byte string. */
export function bytesResult(bytes: string): ExecResult {
  const buffer = Buffer.from(bytes, 'latin1');
  const result = { stderr: '', exitCode: 0 };
  return isUtf8(buffer)
    ? { ...result, stdout: buffer.toString() }
    : { ...result, stdout: bytes, stdoutKind: 'bytes', stdoutEncoding: 'binary' };
}

export const orStdin = (files: string[]): string[] => (files.length > 0 ? files : ['-']);

/** The lines of the named files, or else of standard input, as byte strings. */
export async function readByteLines(
  context: CommandContext,
  files: string[],
  separator = '\n',
): Promise<string[]> {
  let lines: string[] = [];
  for (const file of orStdin(files))
    lines = lines.concat(splitLines(await readBytes(context, file), separator));
  return lines;
}

/** Runs a line of shell from within a command, such as awk's `system`. */
export function runShell(
  { exec, cwd, exportedEnv, signal }: CommandContext,
  script: string,
  stdin = '',
): Promise<ExecResult> {
  return (exec as NonNullable<typeof exec>)(script, { cwd, env: exportedEnv, stdin, signal });
}

/** An error's message as a command prints it, without Node's error code. */
export const errorText = (error: unknown): string => (error as Error).message.replace(/^E[A-Z]+: /, '');

export async function readFile({ fs, cwd }: CommandContext, path: string): Promise<string> {
  return Buffer.from(await fs.readFileBuffer(fs.resolvePath(cwd, path))).toString();
}

/** The named files one after another, or else standard input. */
export async function readInput(context: CommandContext, files: string[] = []): Promise<string> {
  let text = '';
  for (const file of orStdin(files)) text += fromBytes(await readBytes(context, file));
  return text;
}

/** Runs just-bash's own version of the command that is being overridden. */
export const runOriginal = (context: CommandContext, args: string[]): Promise<ExecResult> =>
  (context.origCommand as NonNullable<CommandContext['origCommand']>)(args);

export const joinLines = (lines: string[], separator = '\n'): string =>
  lines.map((line) => line + separator).join('');

export function splitLines(text: string, separator = '\n'): string[] {
  const lines = text.split(separator);
  return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}
