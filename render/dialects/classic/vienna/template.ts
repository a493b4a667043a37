import { loadInterpreter } from '../../../contract/loading.js';
import type { RenderContext } from '../../../contract/rule.js';
import { expand } from '../../../markup/phtml/expand.js';
import { quote } from '../../../sandbox/shell/quote.js';
import type { ShellState } from '../../../sandbox/shell/shell.js';
import { readSource } from '../../../text/source-text.js';
import { CONFIG_FILE, overrides, type ViennaSettings } from './settings.js';

/** The settings with `$FILE` set to one page. */
export function forPage(config: ViennaSettings, source: string): ViennaSettings {
  const { state } = config;
  return { ...config, state: { ...state, variables: { ...state.variables, FILE: source, file: source } } };
}

/** Expands one of the site's templates with `content` on its standard input. Undefined if there is no such file. */
export async function applyTemplate(
  context: RenderContext,
  config: ViennaSettings,
  name: string,
  content: string,
): Promise<string | undefined> {
  const path = await context.tree.find(name);
  if (!path) return undefined;
  if (overrides(config, 'expand'))
    return runScript(context, config.state, `expand ${quote(path)}`, content, path);
  return expand(context, await readSource(context, path), config.state, content);
}

/** Runs a script that calls the site's functions. Errors without a line of their own are reported at `path`. */
export async function runScript(
  context: RenderContext,
  state: ShellState,
  script: string,
  stdin: string,
  path = CONFIG_FILE,
): Promise<string> {
  const { phtmlShell } = await loadInterpreter(() => import('../../../markup/phtml/shell.js'));
  return (await phtmlShell(context, { state, location: { path } }).run(script, { stdin })).stdout;
}
