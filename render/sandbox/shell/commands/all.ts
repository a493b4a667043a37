import { type Command, type CommandName, getCommandNames } from 'just-bash';
import type { RenderContext } from '../../../contract/rule.js';
import { awk } from './awk/command.js';
import { bc } from './bc.js';
import { columnCommands } from './columns.js';
import type { Budget } from './command.js';
import { command, runOriginal } from './command.js';
import { envsubst, iconv } from './conversions.js';
import { date } from './date.js';
import { fileCommands } from './files.js';
import { fmt } from './fmt.js';
import { grepCommands } from './grep.js';
import { lineCommands } from './lines.js';
import { expr, seq } from './numbers.js';
import { echo, printf } from './printf.js';
import { sed } from './sed/command.js';
import { sort } from './sort.js';
import { xargs } from './xargs.js';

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

/** Files have no permissions and no disk, so these have nothing to do. */
const inert = ['umask', 'sync'].map((name) => command(name, async () => ''));

/** A site has no symlinks, so find's options about them are dropped. */
const find = command('find', (args, context) =>
  runOriginal(
    context,
    args.filter((arg, at) => at > 0 || !/^-[HLP]$/.test(arg)),
  ),
);

const uname = command('uname', async () => 'Linux\n');

/** The commands that just-bash lacks, or that replace its own because those differ from GNU's. */
export const extraCommands = (context: RenderContext, newBudget: () => Budget): Command[] => [
  date(context),
  printf(context),
  sed(newBudget),
  seq(newBudget),
  ...['awk', 'gawk'].map((name) => awk(name, newBudget, () => context.now())),
  bc,
  echo,
  envsubst,
  expr,
  find,
  fmt,
  iconv,
  sort,
  uname,
  xargs,
  ...grepCommands,
  ...lineCommands,
  ...columnCommands,
  ...fileCommands,
  ...inert,
];
