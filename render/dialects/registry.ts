import { type Dialect, Problem, type Rule, type Site } from '../engine/dialect.js';
import { PAGE_PATTERN, SCHMALTZ } from '../markup/registry.js';

interface Registration {
  /** Folders that mark the dialect, and so are not stripped from an archive as wrappers. */
  markers?: string[];
  /** Other names by which the root of such a site is known. */
  signs?: string[];
  load(): Promise<{ dialect: Dialect }>;
}

/** In the order in which they are tried. They load in workers, and never on the thread that serves. */
const DIALECTS: Record<string, Registration> = {
  kagami: { markers: ['.kagami', '.src'], load: () => import('./kagami/dialect.js') },
  vienna: { signs: ['.vienna.sh', '.page.tmpl.htm'], load: () => import('./vienna/dialect.js') },
  unk: { markers: ['I'], load: () => import('./unk/dialect.js') },
  literate: { load: () => import('./literate/dialect.js') },
  plain: { load: () => import('./plain/dialect.js') },
};

export const DIALECT_NAMES = Object.keys(DIALECTS);
export const DIALECT_MARKERS = Object.values(DIALECTS).flatMap(({ markers = [] }) => markers);

export const DIALECT_SIGNS = [
  ...DIALECT_MARKERS,
  ...Object.values(DIALECTS).flatMap(({ signs = [] }) => signs),
];

export async function loadDialect(name: string): Promise<Dialect> {
  const registration = DIALECTS[name];
  if (!registration) throw new Problem('invalid', `there is no dialect called "${name}"`);
  return (await registration.load()).dialect;
}

export async function loadEveryDialect(): Promise<void> {
  await Promise.all(DIALECT_NAMES.map(loadDialect));
}

/** The site's setting wins, then its settings file, then the first dialect that knows the sources. */
export async function detectDialect(site: Site, setting: string | undefined): Promise<string> {
  const { settingsFile } = await import('./settings-file.js');
  const { dialect } = await site.derive(settingsFile, null);
  const chosen = setting ?? dialect;
  if (chosen) return chosen;
  for (const name of DIALECT_NAMES) {
    if (await (await loadDialect(name)).detect(site.tree)) return name;
  }
  throw new Error('the last dialect must take any sources');
}

export interface DocumentInput {
  source: string;
  fragment: boolean;
}

/** The rule that renders one file on its own. */
export async function loadDocumentRule(path: string): Promise<Rule<DocumentInput, string>> {
  const { kindByName } = await import('../markup/code/languages.js');
  const isPage = (PAGE_PATTERN.test(path) || SCHMALTZ.test(path)) && !kindByName(path);
  return (await (isPage ? import('./plain/document.js') : import('./literate/outputs.js'))).document;
}
