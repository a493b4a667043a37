import { Problem, warning } from '../../common/problem.js';
import type { Dialect, DocumentInput } from '../contract/dialect.js';
import type { RenderContext, Rule } from '../contract/rule.js';
import { PAGE_PATTERN, SCHMALTZ } from '../markup/registry.js';

interface Registration {
  /** Folders that mark the dialect, and so are not stripped from an archive as wrappers. */
  markers?: string[];
  /** Files that mark the root of such a site, for the command line. */
  rootFiles?: string[];
  /** True if sites that it knows were once taken for `plain`. Those that were published then stay `plain`. */
  wasPlain?: boolean;
  load(): Promise<{ dialect: Dialect }>;
}

/** The dialects, in detection order. They load in workers only, never on the main thread. */
const DIALECTS: Record<string, Registration> = {
  kagami: { markers: ['.kagami', '.src'], load: () => import('./classic/kagami/dialect.js') },
  vienna: { rootFiles: ['.vienna.sh', '.page.tmpl.htm'], load: () => import('./classic/vienna/dialect.js') },
  unk: { markers: ['I'], load: () => import('./classic/unk/dialect.js') },
  mkdocs: {
    wasPlain: true,
    rootFiles: ['mkdocs.yml', 'mkdocs.yaml'],
    load: () => import('./mkdocs/dialect.js'),
  },
  mdbook: { wasPlain: true, rootFiles: ['book.toml'], load: () => import('./mdbook/dialect.js') },
  hugo: { wasPlain: true, rootFiles: ['hugo.toml', 'hugo.yaml'], load: () => import('./hugo/dialect.js') },
  jekyll: {
    wasPlain: true,
    markers: ['_posts', '_layouts'],
    rootFiles: ['_config.yml'],
    load: () => import('./jekyll/dialect.js'),
  },
  obsidian: { wasPlain: true, markers: ['.obsidian'], load: () => import('./obsidian/dialect.js') },
  literate: { load: () => import('./literate/dialect.js') },
  plain: { load: () => import('./plain/dialect.js') },
};

export const DIALECT_NAMES = Object.keys(DIALECTS);
export const DIALECT_MARKERS = Object.values(DIALECTS).flatMap(({ markers = [] }) => markers);

export const DIALECT_ROOT_MARKERS = [
  ...DIALECT_MARKERS,
  ...Object.values(DIALECTS).flatMap(({ rootFiles = [] }) => rootFiles),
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
export async function detectDialect(
  context: RenderContext,
  { dialect: setting, staysPlain }: { dialect?: string; staysPlain?: boolean },
): Promise<string> {
  const { settingsFile, locateSetting } = await import('../site/settings-file.js');
  const { dialect, path } = await context.derive(settingsFile, null);
  if (dialect && !DIALECT_NAMES.includes(dialect)) {
    const message = `there is no dialect called "${dialect}"; choose from ${DIALECT_NAMES.join(', ')}`;
    throw new Problem('invalid', message, await locateSetting(context, path, 'dialect'));
  }
  const chosen = setting ?? dialect;
  if (chosen) return chosen;
  for (const name of DIALECT_NAMES) {
    if (!(await (await loadDialect(name)).detect(context.tree))) continue;
    if (!staysPlain || !DIALECTS[name]?.wasPlain) return name;
    context.report(
      warning(
        `the site stays plain, as it was first published; set its dialect to ${name} to have it read as that`,
        { path },
      ),
    );
    return 'plain';
  }
  throw new Error('the last dialect must take any sources');
}

/** The rule that renders one file on its own. */
export async function loadDocumentRule(path: string): Promise<Rule<DocumentInput, string>> {
  const { formatByName } = await import('../markup/code/languages.js');
  const isPage = (PAGE_PATTERN.test(path) || SCHMALTZ.test(path)) && !formatByName(path);
  return (await (isPage ? import('./plain/document.js') : import('./literate/document.js'))).document;
}
