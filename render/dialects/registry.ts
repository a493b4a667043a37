import { Problem, warning } from '../../common/problem.js';
import type { Dialect, DocumentInput } from '../contract/dialect.js';
import { loadInterpreter } from '../contract/loading.js';
import type { RenderContext, Rule } from '../contract/rule.js';
import type { SourceTree } from '../contract/source-tree.js';
import { PAGE_PATTERN, SCHMALTZ } from '../markup/registry.js';
import { isHugo, isJekyll, isKagami, isMdBook, isMkDocs, isObsidian, isUnk, isVienna } from './detection.js';

interface Registration {
  /** Whether a tree is such a site. A dialect without it is used only when it is asked for. */
  detect?(tree: SourceTree): Promise<boolean>;
  /** Folders that mark the dialect, and so are not stripped from an archive as wrappers. */
  markers?: string[];
  /** Files that mark the root of such a site, for the command line. */
  rootFiles?: string[];
  /** True if sites that it knows were once taken for `plain`. Those that were published then stay `plain`. */
  wasPlain?: boolean;
  load(): Promise<{ dialect: Dialect }>;
}

/** The dialects, in detection order. A worker loads one when it first meets such a site, and the main thread never does. */
const DIALECTS: Record<string, Registration> = {
  kagami: {
    detect: isKagami,
    markers: ['.kagami', '.src'],
    load: () => import('./classic/kagami/dialect.js'),
  },
  vienna: {
    detect: isVienna,
    rootFiles: ['.vienna.sh', '.page.tmpl.htm'],
    load: () => import('./classic/vienna/dialect.js'),
  },
  unk: { detect: isUnk, markers: ['I'], load: () => import('./classic/unk/dialect.js') },
  mkdocs: {
    detect: isMkDocs,
    wasPlain: true,
    rootFiles: ['mkdocs.yml', 'mkdocs.yaml'],
    load: () => import('./mkdocs/dialect.js'),
  },
  mdbook: {
    detect: isMdBook,
    wasPlain: true,
    rootFiles: ['book.toml'],
    load: () => import('./mdbook/dialect.js'),
  },
  hugo: {
    detect: isHugo,
    wasPlain: true,
    rootFiles: ['hugo.toml', 'hugo.yaml'],
    load: () => import('./hugo/dialect.js'),
  },
  jekyll: {
    detect: isJekyll,
    wasPlain: true,
    markers: ['_posts', '_layouts'],
    rootFiles: ['_config.yml'],
    load: () => import('./jekyll/dialect.js'),
  },
  obsidian: {
    detect: isObsidian,
    wasPlain: true,
    markers: ['.obsidian'],
    load: () => import('./obsidian/dialect.js'),
  },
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
  return (await loadInterpreter(registration.load)).dialect;
}

/** The site's setting wins, then its settings file, then the first dialect that knows the sources, and then `plain`. */
export async function detectDialect(
  context: RenderContext,
  { dialect: setting, staysPlain }: { dialect?: string; staysPlain?: boolean },
): Promise<string> {
  const { settingsFile, locateKey } = await import('../site/settings-file.js');
  const { dialect, path } = await context.derive(settingsFile, null);
  if (dialect && !DIALECT_NAMES.includes(dialect)) {
    const message = `there is no dialect called "${dialect}"; choose from ${DIALECT_NAMES.join(', ')}`;
    throw new Problem('invalid', message, await locateKey(context, path, 'dialect'));
  }
  const chosen = setting ?? dialect;
  if (chosen) return chosen;
  for (const [name, { detect, wasPlain }] of Object.entries(DIALECTS)) {
    if (!(await detect?.(context.tree))) continue;
    if (!staysPlain || !wasPlain) return name;
    const message = `the site stays plain, as it was first published; set its dialect to ${name} to have it read as that`;
    context.report(warning(message, { path }));
    break;
  }
  return 'plain';
}

/** The rule that renders one file on its own, and the dialect that the rule belongs to. */
export async function loadDocumentRule(
  path: string,
): Promise<{ dialect: string; rule: Rule<DocumentInput, string> }> {
  const { formatByName } = await import('../markup/code/languages.js');
  const isPage = (PAGE_PATTERN.test(path) || SCHMALTZ.test(path)) && !formatByName(path);
  const { document } = await loadInterpreter(() =>
    isPage ? import('./plain/document.js') : import('./literate/document.js'),
  );
  return { dialect: isPage ? 'plain' : 'literate', rule: document };
}
