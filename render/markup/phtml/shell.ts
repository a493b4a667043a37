/** The shell in which phtml's expansions, and vienna's scripts, run. */
import type { Command } from 'just-bash';
import { readAsset } from '../../../common/assets.js';
import type { RenderContext } from '../../contract/rule.js';
import { command, readInput } from '../../sandbox/shell/commands/command.js';
import { sitePath } from '../../sandbox/shell/file-system.js';
import type { Shell, ShellOptions } from '../../sandbox/shell/shell.js';
import { templateCommand } from '../../sandbox/shell/templates.js';
import { escapeXml } from '../../text/escape.js';
import { createShell } from '../markdown/shell.js';
import { convertPhtml } from './convert.js';
import { pageMetadata } from './metadata.js';

export { compilePieces } from '../../sandbox/shell/templates.js';

const prelude = readAsset(import.meta.url, 'prelude.sh');

export function phtmlShell(context: RenderContext, options: Pick<ShellOptions, 'state' | 'location'>): Shell {
  return createShell(context, {
    ...options,
    prelude,
    commands: (shell) => [templateCommand(shell, 'doubled'), phtmlCommand(shell), metaCommand(context)],
  });
}

const phtmlCommand = (shell: Shell): Command =>
  command(
    '__phtml',
    async ([options = '', ...files], context) => {
      const source = {
        path: files[0] ?? shell.location.path ?? '',
        text: await readInput(context, files),
        line: 1,
      };
      // A site that turns `expand` off here mostly calls it afterwards, so expansions are kept whole either way.
      return convertPhtml(source, { entities: /\bentities\b/.test(options), expands: true });
    },
    'phtml',
  );

/** Metadata is text: it comes out escaped, and with no `$$` for a second `expand` to run. */
const metaCommand = (context: RenderContext): Command =>
  command(
    '__meta',
    async ([name = '', file = ''], { fs, cwd }) => {
      const fields = file ? await context.derive(pageMetadata, sitePath(fs.resolvePath(cwd, file))) : {};
      if (!fields) throw new Error(`${file}: no such page`);
      const key = name.toLowerCase();
      return Object.hasOwn(fields, key)
        ? `${escapeXml(fields[key] ?? '').replace(/\$(?=\$)/g, '&#36;')}\n`
        : '';
    },
    'meta',
  );
