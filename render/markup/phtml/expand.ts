import type { Site } from '../../engine/dialect.js';
import { quote } from '../../sandbox/shell/quote.js';
import type { ShellState } from '../../sandbox/shell/shell.js';
import { isText, splitExpansions } from '../expansions.js';
import type { Source } from '../markup.js';

/** vienna's `expand`. A text with nothing to expand never loads the shell. */
export async function expand(
  site: Site,
  source: Source,
  state: Partial<ShellState>,
  stdin = '',
): Promise<string> {
  const pieces = splitExpansions(source, 'doubled');
  if (pieces.every(isText)) return pieces.join('');
  const { phtmlShell, printing } = await import('./shell.js');
  const shell = phtmlShell(site, { state, place: { path: source.path } });
  return (await shell.run(`__chain=${quote(`${source.path}\n`)}\n${printing(shell, pieces)}`, { stdin }))
    .stdout;
}
