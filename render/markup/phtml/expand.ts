import { loadInterpreter } from '../../contract/loading.js';
import type { RenderContext } from '../../contract/rule.js';
import { isText, splitExpansions } from '../../sandbox/shell/expansions.js';
import { quote } from '../../sandbox/shell/quote.js';
import type { ShellState } from '../../sandbox/shell/shell.js';
import type { SourceText } from '../../text/source-text.js';

/** vienna's `expand`. A text with nothing to expand never loads the shell. */
export async function expand(
  context: RenderContext,
  source: SourceText,
  state: Partial<ShellState>,
  stdin = '',
): Promise<string> {
  const pieces = splitExpansions(source, 'doubled');
  if (pieces.every(isText)) return pieces.join('');
  const { phtmlShell, compilePieces } = await loadInterpreter(() => import('./shell.js'));
  const shell = phtmlShell(context, { state, location: { path: source.path } });
  return (await shell.run(`__chain=${quote(`${source.path}\n`)}\n${compilePieces(shell, pieces)}`, { stdin }))
    .stdout;
}
