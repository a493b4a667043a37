import { posix } from 'node:path';
import { readAsset } from '../../../../common/assets.js';
import type { RenderContext } from '../../../contract/rule.js';
import { convertLht } from '../../../markup/lht/convert.js';
import { createShell } from '../../../markup/markdown/shell.js';
import { command, readInput } from '../../../sandbox/shell/commands/command.js';
import { quote } from '../../../sandbox/shell/quote.js';
import { templateCommand } from '../../../sandbox/shell/templates.js';
import { splitTitle } from './catalog.js';

const prelude = readAsset(import.meta.url, 'prelude.sh');
const lht = command('lht', async (files, context) => convertLht(await readInput(context, files)));

/** Expands the template for one page. The page reaches the shell in variables, so none of it is run. */
export async function applyTemplate(
  context: RenderContext,
  template: string,
  source: string,
  text: string,
): Promise<string> {
  const { title, body } = splitTitle(text);
  const name = posix.basename(source);
  const shell = createShell(context, {
    prelude,
    state: { variables: { F: source, N: name, FN: name, TT: title, BD: body.trimEnd() } },
    commands: (shell) => [templateCommand(shell, 'shell'), lht],
    location: { path: template },
  });
  return (await shell.run(`X ${quote(template)}`)).stdout;
}
