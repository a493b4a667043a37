/** `.kagami/macros`: a shell script, run once, whose variables are the site's macros. */

import { warning } from '../../../../common/problem.js';
import { VERSION } from '../../../../common/version.js';
import { loadInterpreter } from '../../../contract/loading.js';
import type { RenderContext } from '../../../contract/rule.js';
import { defineRule } from '../../../contract/rule.js';
import type { Shell, ShellState } from '../../../sandbox/shell/shell.js';
import { loadSharedSettings } from '../../../site/settings-file.js';
import { parseTz, strftime } from '../../../text/data/strftime.js';

export const MACROS_FILE = '.kagami/macros';
/** What `DOC_ROOT` is while the script runs. */
export const SOURCE_ROOT = '/site';

const DEFAULT_DATE_FORMAT = '%d %b %Y';
const GLOBALS = { DOC_ROOT: SOURCE_ROOT, VERSION: `lazypress ${VERSION}` };

/** The interpreter is slow to load, so it is imported only when a script has to run. */
async function openShell(context: RenderContext, state: Partial<ShellState>, path: string): Promise<Shell> {
  return (await loadInterpreter(() => import('../../../markup/markdown/shell.js'))).createShell(context, {
    state,
    location: { path },
  });
}

const macrosScript = defineRule('kagami/macros', async (context, _: null): Promise<ShellState> => {
  const path = await context.tree.find(MACROS_FILE);
  if (!path) return { variables: GLOBALS, functions: {}, declarations: '' };
  const state = { variables: GLOBALS, declarations: 'export DOC_ROOT VERSION' };
  return (await openShell(context, state, path)).configure([path]);
});

/** One macro's value. It is a rule of its own so that a page depends only on the macros that it uses. */
export const macro = defineRule('kagami/macro', async (context, name: string) => {
  const { variables } = await context.derive(macrosScript, null);
  return Object.hasOwn(variables, name) ? (variables[name] as string) : '';
});

export const timeZone = defineRule('kagami/time-zone', async (context, _: null) => {
  const tz = await context.derive(macro, 'TZ');
  const zone = tz ? parseTz(tz) : ((await loadSharedSettings(context)).timeZone ?? 'UTC');
  if (!zone)
    context.report(warning(`TZ is "${tz}", which is not a time zone; UTC is used`, { path: MACROS_FILE }));
  return zone ?? 'UTC';
});

/** Calls the site's DATE_FUNCTION. Returns an empty string if the function is missing or fails. */
const dateFunctionResult = defineRule('kagami/date-function', async (context, time: number) => {
  const state = await context.derive(macrosScript, null);
  const shell = await openShell(context, state, MACROS_FILE);
  const { stdout, exitCode } = await shell.run(`${state.variables.DATE_FUNCTION} ${Math.floor(time / 1000)}`);
  const text = exitCode === 0 ? stdout.trimEnd() : '';
  if (!text)
    context.report(
      warning(`DATE_FUNCTION gave no date, so ${DEFAULT_DATE_FORMAT} is used`, { path: MACROS_FILE }),
    );
  return text;
});

export async function formatDate(context: RenderContext, time: number | undefined): Promise<string> {
  if (time === undefined) return '';
  const custom =
    (await context.derive(macro, 'DATE_FUNCTION')).trim() && (await context.derive(dateFunctionResult, time));
  return custom || strftime(DEFAULT_DATE_FORMAT, time, await context.derive(timeZone, null));
}
