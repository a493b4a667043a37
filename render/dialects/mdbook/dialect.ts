/** mdBook: `book.toml`, and the chapters that `SUMMARY.md` lists. */

import { posix } from 'node:path';
import type { Diagnostic } from '../../../common/problem.js';
import { Problem, warning } from '../../../common/problem.js';
import { loadInterpreter } from '../../contract/loading.js';
import type { RenderContext } from '../../contract/rule.js';
import { quotePlaceholders, renderFlavour, replaceOutsideCode } from '../../markup/markdown/flavour.js';
import { locateOffset } from '../../site/includes.js';
import type { Fields } from '../../text/data/fields.js';
import { asTable, asText, isTrue, parseFields } from '../../text/data/fields.js';
import { readText } from '../../text/source-text.js';
import { encodePath, parseLocalLink } from '../../text/urls.js';
import { defineManualDialect } from '../common/manual/dialect.js';
import type { Arrangement, ManualPage, ManualSettings, NavNode } from '../common/manual/model.js';
import { withoutExtension } from '../common/manual/model.js';
import { expandIncludes, hideRustLines } from './includes.js';
import type { SummaryEntry } from './summary.js';
import { parseSummary } from './summary.js';

interface BookSettings extends ManualSettings {
  summary: SummaryEntry[];
  /** By language, the prefix of the lines of code to hide. */
  hiddenLines: Fields;
  hasMath: boolean;
}

const SETTINGS_FILE = 'book.toml';

const chapterName = (path: string): string =>
  `${withoutExtension(path).replace(/(^|\/)readme$/i, '$1index')}.html`;
const sourceFolder = (src: string | undefined): string => posix.join('/', src ?? 'src', '/').slice(1);

async function loadSettings(context: RenderContext): Promise<BookSettings> {
  const source = { path: SETTINGS_FILE, text: (await readText(context, SETTINGS_FILE)) ?? '', line: 1 };
  const values = parseFields('toml', source, 'the configuration');
  const [book, html] = [asTable(values.book), asTable(asTable(values.output).html)];
  const root = sourceFolder(asText(book.src));
  const path = `${root}SUMMARY.md`;
  const text = await readText(context, path);
  if (text === undefined) throw new Problem('invalid', 'a book needs this file', { path });

  for (const name of Object.keys(asTable(values.preprocessor)).filter(
    (each) => !/^(links|index|mermaid|katex)$/.test(each),
  ))
    context.report(
      warning(
        `the preprocessor ${name} is a program, and is not run`,
        locateOffset(source, source.text.indexOf(`preprocessor.${name}`)),
      ),
    );
  const redirects = Object.entries(asTable(html.redirect)).flatMap(([from, to]): [string, string][] => {
    const name = from.replace(/^\//, '');
    const link = parseLocalLink(name, String(to));
    return name.includes('#') ? [] : [[name, link ? `/${encodePath(link.path)}${link.suffix}` : String(to)]];
  });
  return {
    root,
    title: asText(book.title),
    description: asText(book.description),
    language: asText(book.language),
    repositoryUrl: asText(html['git-repository-url']),
    editUrl: asText(html['edit-url-template'])?.replace('{path}', () => `${root}{path}`),
    redirects,
    summary: parseSummary({ path, text, line: 1 }),
    hiddenLines: asTable(asTable(html.code).hidelines),
    hasMath: isTrue(html['mathjax-support']) || 'katex' in asTable(values.preprocessor),
  };
}

/** Only what the summary lists is published. The first chapter is also the home page. */
function arrange(all: ManualPage[], { root, summary }: BookSettings): Arrangement {
  const bySource = new Map(all.map((page) => [page.source, page]));
  const [pages, diagnostics] = [[] as ManualPage[], [] as Diagnostic[]];
  const toNode = ({ title, path, number, line, children }: SummaryEntry): NavNode => {
    const page = bySource.get(root + path);
    if (page) pages.push(Object.assign(page, { title }));
    else if (path)
      diagnostics.push(
        warning(`the chapter ${path} is not in the site`, { path: `${root}SUMMARY.md`, line }),
      );
    return { title, page, number, children: children.map(toNode) };
  };
  const nav = summary.map(toNode);
  return { nav, diagnostics, pages: pages[0] ? [...pages, { ...pages[0], name: 'index.html' }] : pages };
}

export const dialect = defineManualDialect<BookSettings>({
  name: 'mdbook',
  buildFolder: 'book',
  loadSettings,
  arrange,
  describe: ({ path }, { root }) => ({ name: chapterName(path.slice(root.length)), title: '' }),

  async render(context, body, { hiddenLines, hasMath }) {
    const { standardMarkdown } = await loadInterpreter(() => import('../../markup/markdown/markup.js'));
    const showCode = (language: string, code: string): string => {
      const prefix = Object.hasOwn(hiddenLines, language) && asText(hiddenLines[language]);
      if (prefix) return code.replace(/.*\n/g, (line) => (line.trimStart().startsWith(prefix) ? '' : line));
      return language === 'rust' ? hideRustLines(code) : code;
    };
    const expanded = quotePlaceholders(await expandIncludes(context, body));
    // MathJax's delimiters are written with two backslashes, to get one past Markdown.
    const text = hasMath
      ? replaceOutsideCode(expanded, /\\\\[()[\]]/, (delimiter) => delimiter.slice(1))
      : expanded;
    return renderFlavour(
      context,
      standardMarkdown,
      { ...body, text },
      { showCode, math: hasMath, keepsWikilinks: true },
    );
  },
});
