/** The shell in which phtml's expansions, and vienna's scripts, run. */
import type { Command } from 'just-bash';
import type { Site } from '../../engine/dialect.js';
import { command, inputOf } from '../../sandbox/shell/commands/command.js';
import { sitePath } from '../../sandbox/shell/file-system.js';
import { Shell, type ShellOptions } from '../../sandbox/shell/shell.js';
import { templateCommand } from '../../sandbox/shell/templates.js';
import { readAsset } from '../assets.js';
import { escapeXml } from '../escape.js';
import { convertPhtml } from './convert.js';
import { metadataOf } from './metadata.js';

export { printing } from '../../sandbox/shell/templates.js';

const prelude = readAsset(import.meta.url, 'prelude.sh');

export function phtmlShell(site: Site, options: Pick<ShellOptions, 'state' | 'place'>): Shell {
  return new Shell(site, {
    ...options,
    prelude,
    commands: (shell) => [templateCommand(shell, 'doubled'), phtmlCommand(shell), metaCommand(site)],
  });
}

const phtmlCommand = (shell: Shell): Command =>
  command(
    '__phtml',
    async ([options = '', ...files], context) => {
      const source = {
        path: files[0] ?? shell.place.path ?? '',
        text: await inputOf(context, files),
        line: 1,
      };
      // A site that turns `expand` off here mostly calls it afterwards, so expansions are kept whole either way.
      return convertPhtml(source, { entities: /\bentities\b/.test(options), expands: true });
    },
    'phtml',
  );

/** Metadata is text: it comes out escaped, and with no `$$` for a second `expand` to run. */
const metaCommand = (site: Site): Command =>
  command(
    '__meta',
    async ([name = '', file = ''], { fs, cwd }) => {
      const fields = file ? await site.derive(metadataOf, sitePath(fs.resolvePath(cwd, file))) : {};
      if (!fields) throw new Error(`${file}: no such page`);
      const key = name.toLowerCase();
      return Object.hasOwn(fields, key)
        ? `${escapeXml(fields[key] ?? '').replace(/\$(?=\$)/g, '&#36;')}\n`
        : '';
    },
    'meta',
  );
