import { posix } from 'node:path';
import type { Site } from '../../engine/dialect.js';
import { readAsset } from '../../markup/assets.js';
import { convertLht } from '../../markup/lht/convert.js';
import { command, inputOf } from '../../sandbox/shell/commands/command.js';
import { quote } from '../../sandbox/shell/quote.js';
import { Shell } from '../../sandbox/shell/shell.js';
import { templateCommand } from '../../sandbox/shell/templates.js';
import { splitTitle } from './facts.js';

const prelude = readAsset(import.meta.url, 'prelude.sh');
const lht = command('lht', async (files, context) => convertLht(await inputOf(context, files)));

/** Expands the template for one page. The page reaches the shell in variables, so none of it is run. */
export async function applyTemplate(
  site: Site,
  template: string,
  source: string,
  text: string,
): Promise<string> {
  const { title, body } = splitTitle(text);
  const name = posix.basename(source);
  const shell = new Shell(site, {
    prelude,
    state: { variables: { F: source, N: name, FN: name, TT: title, BD: body.trimEnd() } },
    commands: (shell) => [templateCommand(shell, 'shell'), lht],
    place: { path: template },
  });
  return (await shell.run(`X ${quote(template)}`)).stdout;
}
