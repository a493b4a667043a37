import { once } from '../../../common/once.js';
import type { RenderContext } from '../../contract/rule.js';
import { command, readInput } from '../../sandbox/shell/commands/command.js';
import type { ShellOptions } from '../../sandbox/shell/shell.js';
import { Shell } from '../../sandbox/shell/shell.js';
import { createParser } from './parser.js';

const parser = once(createParser);

const markdownCommands = ['markdown', 'cmark', 'cmark-gfm'].map((name) =>
  command(name, async (args, context) => {
    const files = args.filter((arg, index) => !arg.startsWith('-') && args[index - 1] !== '-e');
    return parser().render(await readInput(context, files));
  }),
);

/** The shell that sites' scripts get: the sandbox's own, plus the commands that render Markdown. */
export function createShell(context: RenderContext, options: ShellOptions): Shell {
  return new Shell(context, {
    ...options,
    commands: (shell) => [...markdownCommands, ...(options.commands?.(shell) ?? [])],
  });
}
