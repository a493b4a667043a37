/** `book.toml`, and `SUMMARY.md`. */

import { Problem, warning } from '../../../common/problem.js';
import type { RenderContext, Reporter } from '../../contract/rule.js';
import { type Key, rootKey } from '../../site/schema.js';
import { isLanguage, type SiteConfig } from '../../site/settings.js';
import type { SettingsFile } from '../../site/settings-file.js';
import { asText, dig, entriesOf, lowerCaseKeys, textOf } from '../../text/data/data.js';
import { parseTable } from '../../text/data/parse.js';
import { readSource } from '../../text/source-text.js';
import { asFolder, encodePath, parseLocalLink } from '../../text/urls.js';
import { languageFields } from '../../theme/language.js';
import { BOOK_TOML, type BookToml } from './book-toml.js';
import type { BookMarkup } from './markdown.js';
import { parseSummary, type SummaryEntry } from './summary.js';
import { findGuards, type Guards } from './withholding.js';

export interface BookConfig extends SiteConfig {
  structure: {
    root: string;
    timeZone?: string;
    /** Where mdBook builds the book. What an old build left there is not copied. */
    buildFolder: string;
    /** Whether `README.md` is its folder's `index.html`. */
    movesReadmes: boolean;
    guards: Guards;
  };
  markup: BookMarkup;
  summary: SummaryEntry[];
  hasNumbers: boolean;
  /** The source of the 404 page, below the root. Empty if the book has turned it off. */
  notFound: string;
  /** Whether the search has the chapters at or below each path. The longest path wins. */
  searched: [path: string, isSearched: boolean][];
  redirects: [output: string, to: string][];
}

/** The preprocessors whose work we do ourselves. */
const UNDERSTOOD = ['links', 'index', 'mermaid', 'katex'];

export async function loadBookConfig(
  context: RenderContext,
  shared: SettingsFile,
  warn: Reporter,
): Promise<BookConfig> {
  const { tree } = context;
  const source = await readSource(context, (await tree.find('book.toml')) ?? 'book.toml');
  const key = rootKey([source], warn);
  const values = parseTable('toml', source, 'the configuration');
  const toml = BOOK_TOML(values, key);
  const { book, build } = toml;
  const { html } = toml.output;
  const root = asFolder(book.src ?? 'src');
  const summaryPath = await tree.find(`${root}SUMMARY.md`);
  if (!summaryPath) throw new Problem('invalid', 'a book needs this file', { path: `${root}SUMMARY.md` });

  reportDirection(book, key.below('book', 'text-direction'));
  const preprocessors = listPreprocessors(toml, key);
  const renderers = entriesOf(dig(lowerCaseKeys(values), 'output')).map(([name]) => name);
  if (!asText(dig(values, 'output.html.theme')) && (await tree.kind('theme/index.hbs')))
    warn(warning("the book is shown in lazypress's theme, and not in its own", { path: 'theme/index.hbs' }));
  return {
    settings: {
      title: book.title,
      description: book.description,
      language: book.language,
      hasSearch: html.search.enable,
      repositoryUrl: html['git-repository-url'],
      editUrl: html['edit-url-template']?.replace('{path}', () => `${root}{path}`),
    },
    structure: {
      root,
      timeZone: shared.settings.timeZone,
      buildFolder: asFolder(build['build-dir'] ?? 'book'),
      movesReadmes: preprocessors.includes('index'),
      guards: findGuards(toml.preprocessor, renderers),
    },
    markup: readMarkup(html, preprocessors, key.below('output', 'html')),
    summary: parseSummary(await readSource(context, summaryPath), warn),
    hasNumbers: !html['no-section-label'],
    notFound: textOf(html['input-404'] ?? '404.md'),
    searched: html.search.chapter.flatMap(([path, { enable }]) =>
      enable === undefined ? [] : [[path, enable]],
    ),
    redirects: readRedirects(html.redirect, key.below('output', 'html', 'redirect')),
  };
}

/** The theme takes its direction from the language, as mdBook does unless it is told another. */
function reportDirection({ language = 'en', 'text-direction': direction }: BookToml['book'], key: Key): void {
  if (!direction) return;
  const isRightToLeft = isLanguage(language) && languageFields(language.replace('_', '-')).isRightToLeft;
  if (isRightToLeft !== (direction === 'rtl')) key.warn(`${key.name} is not used: the language decides`);
}

function listPreprocessors({ preprocessor, build }: BookToml, key: Key): string[] {
  const names = preprocessor.map(([name]) => name);
  for (const name of names.filter((each) => !UNDERSTOOD.includes(each)))
    key.below('preprocessor', name).warn(`the preprocessor ${name} is a program, and is not run`);
  return build['use-default-preprocessors'] === false ? names : ['links', 'index', ...names];
}

function readMarkup(html: BookToml['output']['html'], preprocessors: string[], key: Key): BookMarkup {
  // Mermaid's scripts only draw the diagrams, which lazypress does itself.
  const scripts = html['additional-js'];
  const others = scripts.filter((path) => !/mermaid/i.test(path));
  if (others.length > 0)
    key
      .below('additional-js')
      .warn("output.html.additional-js is not used: lazypress's theme takes scripts from lazypress.yaml");
  return {
    syntax: {
      hasSmartPunctuation: html['smart-punctuation'] ?? html['curly-quotes'] ?? true,
      hasDefinitionLists: html['definition-lists'] ?? true,
      hasAdmonitions: html.admonitions ?? true,
      hasMathJax: html['mathjax-support'] ?? false,
      hasKatex: preprocessors.includes('katex'),
    },
    hiddenLines: html.code.hidelines,
    hasIncludes: preprocessors.includes('links'),
    hasDiagrams: preprocessors.includes('mermaid') || others.length < scripts.length,
  };
}

function readRedirects(stated: [from: string, to: string][], key: Key): [string, string][] {
  const [ofFragment] = stated.find(([from]) => from.includes('#')) ?? [];
  if (ofFragment)
    key.below(ofFragment).warn('redirects from a #fragment are not used, since a browser does not send it');
  return stated
    .filter(([from]) => !from.includes('#'))
    .map(([from, to]) => {
      const output = asFolder(from).slice(0, -1);
      const link = parseLocalLink(output, to);
      return [output, link ? `/${encodePath(link.path)}${link.suffix}` : to];
    });
}
