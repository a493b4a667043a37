import { type Command, type CommandName, getCommandNames } from 'just-bash';
import type { RenderContext } from '../../../contract/rule.js';
import { applyWorkarounds } from '../workarounds/patterns.js';
import { decodeCommands } from '../workarounds/read.js';
import { awk } from './awk.js';
import { bc } from './bc.js';
import { command, runOriginal } from './command.js';
import { date } from './date.js';
import { fileCommands } from './files.js';
import { flagCommands } from './flags.js';
import { patternCommands } from './patterns.js';
import { sed } from './sed.js';

/** just-bash commands that are left out, because they start threads, load native code or time the host. */
const LEFT_OUT = [
  'sqlite3',
  'tar',
  'gzip',
  'gunzip',
  'zcat',
  'rg',
  'xan',
  'html-to-markdown',
  'time',
  'history',
];

export const BUILT_IN_COMMANDS = getCommandNames().filter(
  (name) => !LEFT_OUT.includes(name),
) as CommandName[];

/** There are no signals, and no permissions on files, so these have nothing to do. */
const inert = ['trap', 'umask', 'sync'].map((name) => command(name, async () => ''));

/** `sh` and `bash`, with the workarounds applied to their script. */
const shells = ['sh', 'bash'].map((name) =>
  command(name, async (args, context) => {
    const [file = '-', ...rest] = args;
    if (file.startsWith('-'))
      return runOriginal(
        context,
        args.map((arg, at) => (args[at - 1] === '-c' ? applyWorkarounds(arg) : arg)),
      );
    const script = await context.fs.readFile(context.fs.resolvePath(context.cwd, file));
    return runOriginal(context, ['-c', applyWorkarounds(script), file, ...rest]);
  }),
);

const uname = command('uname', async () => 'Linux\n');

export const extraCommands = (context: RenderContext): Command[] => [
  date(context),
  awk,
  bc,
  sed,
  uname,
  ...decodeCommands,
  ...shells,
  ...patternCommands,
  ...fileCommands,
  ...flagCommands,

  ...inert,
];
