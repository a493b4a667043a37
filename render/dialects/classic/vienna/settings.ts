/** `.vienna.sh` and the plugins: sourced once, for the variables and functions that they leave. */

import { posix } from 'node:path';
import { loadInterpreter } from '../../../contract/loading.js';
import type { RenderContext } from '../../../contract/rule.js';
import { defineRule } from '../../../contract/rule.js';
import { DEFAULT_OPTIONS } from '../../../markup/phtml/convert.js';
import type { ShellState } from '../../../sandbox/shell/shell.js';
import { loadSharedSettings, settingsFile } from '../../../site/settings-file.js';
import { asText } from '../../../text/data/data.js';
import { isWebUrl } from '../../../text/urls.js';

export const CONFIG_FILE = '.vienna.sh';
const PLACEHOLDER_DOMAIN = 'https://www.example.com';
const PATHS = {
  OUTDIR: 'out',
  PLUGINDIR: '.plugins',
  PAGE_TEMPLATE: '.page.tmpl.htm',
  INDEX_TEMPLATE: '.index.tmpl.htm',
  FEED_TEMPLATE: '.feed.tmpl.htm',
};

export interface ViennaSettings {
  state: ShellState;
  /** The configured folders and templates, relative to the site's root. */
  paths: typeof PATHS;
  baseUrl?: string;
}

const inSite = (path: string): string => posix.relative('/site', posix.resolve('/site', path));

export const viennaSettings = defineRule(
  'vienna/config',
  async (context, _: null): Promise<ViennaSettings> => {
    const fallback = context.baseUrl((await loadSharedSettings(context)).baseUrl);
    const DOMAIN = fallback?.slice(0, -1) ?? PLACEHOLDER_DOMAIN;
    const PLUGINDIR =
      asText((await context.derive(settingsFile, null)).values.vienna_plugindir) ?? PATHS.PLUGINDIR;
    const variables = {
      ...PATHS,
      PLUGINDIR,
      DOMAIN,
      PHTML_OPTIONS: DEFAULT_OPTIONS,
      VIENNA_CONFIG: CONFIG_FILE,
    };

    let state = await source(context, [await context.tree.find(CONFIG_FILE)], {
      variables,
      functions: {},
      declarations: '',
    });
    const plugins = inSite(state.variables.VIENNA_PLUGINDIR ?? state.variables.PLUGINDIR ?? '');
    const names = (await context.tree.list(plugins)).filter(
      ({ name, kind }) => kind === 'file' && /^[^.].*\.sh$/i.test(name),
    );
    state = await source(
      context,
      names.map(({ name }) => posix.join(plugins, name)),
      state,
    );

    const own = (state.variables.DOMAIN ?? '').replace(/^(?![a-z]+:\/\/)(?=\w)/i, 'https://');
    const baseUrl = own !== DOMAIN && isWebUrl(own) ? context.baseUrl(own) : fallback;
    const paths = Object.entries(PATHS).map(([name, initial]) => [
      name,
      inSite(state.variables[name] || initial),
    ]);
    return {
      state: {
        ...state,
        variables: { ...state.variables, ...(baseUrl && { DOMAIN: baseUrl.slice(0, -1) }) },
      },
      paths: { ...(Object.fromEntries(paths) as typeof PATHS), PLUGINDIR: plugins },
      baseUrl,
    };
  },
);

async function source(
  context: RenderContext,
  files: (string | undefined)[],
  state: ShellState,
): Promise<ShellState> {
  const paths = files.filter((path) => path !== undefined);
  if (paths.length === 0) return state;
  const { phtmlShell } = await loadInterpreter(() => import('../../../markup/phtml/shell.js'));
  return phtmlShell(context, { state, location: { path: paths[0] } }).configure(paths);
}

export const overrides = ({ state }: ViennaSettings, ...names: string[]): boolean =>
  names.some((name) => Object.hasOwn(state.functions, name));
