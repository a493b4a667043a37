import { type Command, type CommandName, getCommandNames } from 'just-bash';
import type { Site } from '../../../engine/dialect.js';
import { createParser } from '../../../markup/markdown/parser.js';
import { mended } from '../mend.js';
import { awk } from './awk.js';
import { bc } from './bc.js';
import { command, inputOf, original } from './command.js';
import { date } from './date.js';
import { fileCommands } from './files.js';
import { flagCommands } from './flags.js';
import { patternCommands } from './patterns.js';
import { decodeCommands } from './read.js';
import { sed } from './sed.js';

/** These start threads, load native code or time things on the host, and a page needs none of them. */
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

const md = createParser();

const markdown = ['markdown', 'cmark', 'cmark-gfm'].map((name) =>
  command(name, async (args, context) => {
    const files = args.filter((arg, index) => !arg.startsWith('-') && args[index - 1] !== '-e');
    return md.render(await inputOf(context, files));
  }),
);

/** There are no signals, and no permissions on files, so these have nothing to do. */
const inert = ['trap', 'umask', 'sync'].map((name) => command(name, async () => ''));

/** They run a script as the sandbox's own shell would. */
const shells = ['sh', 'bash'].map((name) =>
  command(name, async (args, context) => {
    const [file = '-', ...rest] = args;
    if (file.startsWith('-'))
      return original(
        context,
        args.map((arg, at) => (args[at - 1] === '-c' ? mended(arg) : arg)),
      );
    const script = await context.fs.readFile(context.fs.resolvePath(context.cwd, file));
    return original(context, ['-c', mended(script), file, ...rest]);
  }),
);

const uname = command('uname', async () => 'Linux\n');

export const extraCommands = (site: Site): Command[] => [
  date(site),
  awk,
  bc,
  sed,
  uname,
  ...decodeCommands,
  ...shells,
  ...patternCommands,
  ...fileCommands,
  ...flagCommands,
  ...markdown,
  ...inert,
];
