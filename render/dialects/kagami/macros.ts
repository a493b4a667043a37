/** `.kagami/macros`: a shell script, run once, whose variables are the site's macros. */
import { defineRule, type Site, warning } from '../../engine/dialect.js';
import { VERSION } from '../../engine/version.js';
import { strftime, zoneOfTz } from '../../markup/time.js';
import type { ShellState } from '../../sandbox/shell/shell.js';
import { settingsFile } from '../settings-file.js';

export const MACROS_FILE = '.kagami/macros';
/** What `DOC_ROOT` is while the script runs. */
export const SOURCE_ROOT = '/site';
export const MACRO = /\{(\w+)\}/g;

const DEFAULT_DATE_FORMAT = '%d %b %Y';
const GLOBALS = { DOC_ROOT: SOURCE_ROOT, VERSION: `lazypress ${VERSION}` };

const loadShell = async (): Promise<typeof import('../../sandbox/shell/shell.js')> =>
  import('../../sandbox/shell/shell.js');

const macrosScript = defineRule('kagami/macros', async (site, _: null): Promise<ShellState> => {
  const path = await site.tree.find(MACROS_FILE);
  if (!path) return { variables: GLOBALS, functions: {}, declarations: '' };
  const { Shell } = await loadShell();
  const state = { variables: GLOBALS, declarations: 'export DOC_ROOT VERSION' };
  return new Shell(site, { state, place: { path } }).configure([path]);
});

/** One macro. A page depends on those that it uses, and on no others. */
export const macro = defineRule('kagami/macro', async (site, name: string) => {
  const { variables } = await site.derive(macrosScript, null);
  return Object.hasOwn(variables, name) ? (variables[name] as string) : '';
});

export const timeZone = defineRule('kagami/time-zone', async (site, _: null) => {
  const tz = await site.derive(macro, 'TZ');
  const zone = tz ? zoneOfTz(tz) : (await site.derive(settingsFile, null)).timeZone;
  if (!zone)
    site.report(warning(`TZ is "${tz}", which is not a time zone; UTC is used`, { path: MACROS_FILE }));
  return zone ?? 'UTC';
});

/** The only way in which a page enters the shell. Empty if the function is missing or fails. */
const dateFunctionResult = defineRule('kagami/date-function', async (site, time: number) => {
  const state = await site.derive(macrosScript, null);
  const { Shell } = await loadShell();
  const shell = new Shell(site, { state, place: { path: MACROS_FILE } });
  const { stdout, exitCode } = await shell.run(`${state.variables.DATE_FUNCTION} ${Math.floor(time / 1000)}`);
  const text = exitCode === 0 ? stdout.trimEnd() : '';
  if (!text)
    site.report(
      warning(`DATE_FUNCTION gave no date, so ${DEFAULT_DATE_FORMAT} is used`, { path: MACROS_FILE }),
    );
  return text;
});

export async function formatDate(site: Site, time: number | undefined): Promise<string> {
  if (time === undefined) return '';
  const custom =
    (await site.derive(macro, 'DATE_FUNCTION')).trim() && (await site.derive(dateFunctionResult, time));
  return custom || strftime(DEFAULT_DATE_FORMAT, time, await site.derive(timeZone, null));
}

/** Replaces every macro in one pass: what a macro gives is never expanded again. */
export async function expandMacros(text: string, lookUp: (name: string) => Promise<string>): Promise<string> {
  const values = new Map<string, string>();
  for (const [, name = ''] of text.matchAll(MACRO))
    if (!values.has(name)) values.set(name, await lookUp(name));
  return text.replace(MACRO, (_, name: string) => values.get(name) as string);
}
