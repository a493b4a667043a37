import type { Site } from '../../engine/dialect.js';
import { fillTemplate, readAsset, readStyles } from '../../markup/assets.js';
import { expand } from '../../markup/phtml/expand.js';
import { readText } from '../../markup/text.js';
import { quote } from '../../sandbox/shell/quote.js';
import type { ShellState } from '../../sandbox/shell/shell.js';
import { CONFIG_FILE, type Config, overrides } from './config.js';

const DEFAULT = readAsset(import.meta.url, 'default.html');
const styles = readStyles(import.meta.url, '../reading.css');

export const defaultTemplate = (title: string, content: string): string =>
  fillTemplate(DEFAULT, { title, styles, content });

/** The configuration as it is while one page is in hand. */
export function forPage(config: Config, source: string): Config {
  const { state } = config;
  return { ...config, state: { ...state, variables: { ...state.variables, FILE: source, file: source } } };
}

/** Expands one of the site's templates with `content` on its standard input. Undefined if there is no such file. */
export async function applyTemplate(
  site: Site,
  config: Config,
  name: string,
  content: string,
): Promise<string | undefined> {
  const path = await site.tree.find(name);
  if (!path) return undefined;
  if (overrides(config, 'expand'))
    return runScript(site, config.state, `expand ${quote(path)}`, content, path);
  return expand(site, { path, text: (await readText(site, path)) ?? '', line: 1 }, config.state, content);
}

/** Calls the site's own functions. Errors that have no line of their own are blamed on `path`. */
export async function runScript(
  site: Site,
  state: ShellState,
  script: string,
  stdin: string,
  path = CONFIG_FILE,
): Promise<string> {
  const { phtmlShell } = await import('../../markup/phtml/shell.js');
  return (await phtmlShell(site, { state, place: { path } }).run(script, { stdin })).stdout;
}
