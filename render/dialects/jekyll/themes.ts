/** Which theme a site asks for. */

import { FETCHED_FOLDER } from '../../../common/fetched-folder.js';
import { sha256 } from '../../../common/hash.js';
import { type Diagnostic, type SourceLocation, warning } from '../../../common/problem.js';
import type { RemoteTheme } from '../../contract/dialect.js';
import type { Table } from '../../text/data/data.js';
import { findKeyLine } from '../../text/data/parse.js';
import type { SourceText } from '../../text/source-text.js';
import { textAt, valueAt } from './values.js';

const PAGES_THEMES =
  'architect cayman dinky hacker leap-day merlot midnight minimal modernist slate tactile time-machine';

/** The repositories of well-known gems. Those of GitHub Pages are at the version that it has. */
const GEMS = new Map([
  ['minima', 'jekyll/minima@v2.5.1'],
  ['jekyll-theme-primer', 'pages-themes/primer@v0.6.0'],
  ...PAGES_THEMES.split(' ').map((name): [string, string] => [
    `jekyll-theme-${name}`,
    `pages-themes/${name}@v0.2.0`,
  ]),
  ['just-the-docs', 'just-the-docs/just-the-docs'],
  ['minimal-mistakes-jekyll', 'mmistakes/minimal-mistakes'],
  ['jekyll-theme-chirpy', 'cotes2020/jekyll-theme-chirpy'],
]);

const REMOTE = /^(?:https:\/\/github\.com\/)?(\w[\w-]*\/\w[\w.-]*)(?:@(\w[\w./-]*))?$/;
/** A repository's `_config.yml` is that of its demo: no gem above has it, and jekyll-remote-theme does not read it. */
const PARTS = ['_data', '_includes', '_layouts', '_sass', 'assets'];

export interface WantedTheme {
  name: string;
  location: SourceLocation;
  /** Absent if its repository is not known. */
  remote?: RemoteTheme;
}

export function findWantedTheme(values: Table, source: SourceText): WantedTheme | undefined {
  const key = ['remote_theme', 'theme'].find((each) => valueAt(values, each));
  if (!key) return undefined;
  const name = textAt(values, key);
  const location = { path: source.path, line: findKeyLine(source, key) };
  const [whole, repository = '', ref] = REMOTE.exec(GEMS.get(name) ?? name) ?? [];
  const folder = `${FETCHED_FOLDER}/${sha256(whole ?? '').slice(0, 12)}`;
  return { name, location, remote: whole ? { repository, ref, folder, parts: PARTS, location } : undefined };
}

export const missingThemeWarning = ({ name, remote, location }: WantedTheme): Diagnostic =>
  warning(
    `the theme ${name} is not here, so the built-in one stands in; ${
      remote
        ? 'set LAZYPRESS_THEME_SOURCE on the service and publish again'
        : 'name its repository in remote_theme'
    }, or copy its files into the site`,
    location,
  );
